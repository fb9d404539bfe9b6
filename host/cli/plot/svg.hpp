// The few SVG elements that a plot needs.
#pragma once

#include <span>
#include <string>
#include <string_view>

namespace holdform::cli::plot {

struct Point {
  double x;
  double y;
};

/// The width in pixels that text is taken to need. The viewer's font is unknown, so this is ample.
double text_width(std::string_view text);

/// Cut short with an ellipsis if it needs more than this width.
std::string shortened(std::string text, double width);

/// `style` is a list of attributes. All other text may come from a file, and is escaped.
class Svg {
 public:
  void open_group(Point origin, std::string_view title);
  void close_group() { body_ += "</g>\n"; }

  void text(Point at, std::string_view text, std::string_view style);
  void rectangle(Point corner, Point size, std::string_view style);

  /// Joins the points, except across one that is not finite. Its size is bounded by its width in
  /// pixels, however many points there are, if they ascend in x.
  void line(std::span<const Point> points, std::string_view style);

  /// Leaves out those that others would hide.
  void dots(std::span<const Point> points, double radius);

  [[nodiscard]] std::string document(Point size) const;

 private:
  std::string body_;
};

}  // namespace holdform::cli::plot
