#include "host/io/netcdf/bounds.hpp"

#include <algorithm>

#include "host/io/error.hpp"

namespace holdform::io::netcdf {
namespace {

class BoundsSide final : public BoxedArray {
 public:
  BoundsSide(std::shared_ptr<const Array> bounds, Index side)
      : bounds_(std::move(bounds)), side_(side) {
    name_ = bounds_->name();
    shape_ = bounds_->shape();
    shape_.pop_back();
    chunking_ = bounds_->chunking();
    if (!chunking_.chunks.empty()) chunking_.chunks.pop_back();
    encoding_ = bounds_->encoding();
  }

  void read_box(const Box& box, Element element, void* out) const override {
    Box both = box;
    both.start.push_back(side_);
    both.count.push_back(1);
    bounds_->read_box(both, element, out);
  }

  void release() const override { bounds_->release(); }

 private:
  std::shared_ptr<const Array> bounds_;
  Index side_;
};

const Variable& checked_bounds(const InputDataset& file, const Variable& variable,
                               const Variable* bounds) {
  if (bounds == nullptr) {
    throw FileError("{} has no CF bounds in the file, and a remap needs the edges of its layers",
                    file.name_of(variable));
  }
  const Dimensions& own = bounds->dimensions;
  if (own.empty() || Dimensions(own.begin(), own.end() - 1) != variable.dimensions ||
      file.dimensions[own.back()].length != 2) {
    throw FileError("{}: the bounds {} must have the dimensions of {}, and then one of length 2",
                    file.name(), file.signature(*bounds), file.signature(variable));
  }
  return *bounds;
}

}  // namespace

const Variable& bounds_of(const InputDataset& file, const Variable& variable) {
  const std::string name = variable.attributes.text("bounds");
  return checked_bounds(file, variable, name.empty() ? nullptr : file.resolve(variable, name));
}

Selection at_bounds(Selection selection, Notes& notes) {
  const InputDataset& file = *selection.file;
  const Variable& bounds = bounds_of(file, *selection.x);
  if (!selection.terms) {
    selection.x = &bounds;
    return selection;
  }
  // Since CF 1.7 the bounds have formula_terms of their own. Before, each term named its bounds.
  std::optional<Terms> listed;
  if (bounds.attributes.has("formula_terms")) {
    Variable with_bounds = *selection.x;
    with_bounds.attributes.set("formula_terms", bounds.attributes.text("formula_terms"));
    listed = read_terms(file, with_bounds, notes);
  }
  for (std::size_t i = 0; const Variable*& term : selection.terms->variables) {
    const Variable* const given = listed ? listed->variables[i++] : nullptr;
    if (term == nullptr) continue;
    if (term->lies_on(selection.dimension)) {
      term = listed ? &checked_bounds(file, *term, given) : &bounds_of(file, *term);
    } else if (term->dimensions.size() == 1 &&
               file.dimensions[term->dimensions[0]].name.starts_with("nhy")) {
      throw FileError("{} has no CF bounds along the layers", file.name_of(*term));
    }
  }
  return selection;
}

Placed one_side(Placed bounds, std::size_t dimension, Index side) {
  auto& [array, dimensions] = bounds;
  if (std::ranges::count(dimensions, dimension) == 0) return bounds;
  dimensions.pop_back();
  return {std::make_shared<BoundsSide>(array, side), dimensions};
}

void check_cell_methods(const Selection& selection, std::string_view method) {
  const InputDataset& file = *selection.file;
  const std::string name = file.dimensions[selection.dimension].name + ':';
  for (const Variable* y : selection.all_y()) {
    const std::vector<std::string> words = y->attributes.words("cell_methods");
    const auto own = std::find_if(std::ranges::find(words, name), words.end(),
                                  [](const std::string& word) { return !word.ends_with(':'); });
    if (own == words.end() || *own == method || *own == "point") continue;
    if (*own != "mean" && *own != "sum") {
      throw UsageError("{} has the cell_methods {} {}, which no remap keeps; leave it out of --y",
                       file.name_of(*y), name, *own);
    }
    throw UsageError("{} has the cell_methods {} {}; remap it {} --amounts, or leave it out of --y",
                     file.name_of(*y), name, *own, method == "sum" ? "without" : "with");
  }
}

}  // namespace holdform::io::netcdf
