# Draws layers.svg from three tables of key, top, bottom and mean, each after its header: the old
# layers, very thin new ones that trace the profile, and the new layers.
BEGIN { FS = "," }
function across(z) { return sprintf("%.1f", 50 + 6 * z) }
function up(mean) { return sprintf("%.1f", 280 - 10 * mean) }
$2 == "top" { ++table; next }
table == 1 { old = old "M" across($2) " 280V" up($4) "H" across($3) "V280" }
table == 2 { profile = profile (profile ? "L" : "M") across(($2 + $3) / 2) " " up($4) }
table == 3 { fresh = fresh "M" across($2) " " up($4) "H" across($3) }
function label(x, y, anchor, colour, text) {
  print "<text x=\"" x "\" y=\"" y "\" text-anchor=\"" anchor "\" fill=\"" colour "\">" text "</text>"
}
END {
  print "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 680 330\" width=\"680\" font-family=\"sans-serif\" font-size=\"13\">"
  print "<rect width=\"680\" height=\"330\" fill=\"white\"/>"
  print "<path d=\"" old "\" fill=\"#e8e8e8\" stroke=\"#999\"/>"
  print "<path d=\"" profile "\" fill=\"none\" stroke=\"#0072b2\" stroke-width=\"1.5\"/>"
  print "<path d=\"" fresh "\" stroke=\"#d55e00\" stroke-width=\"3\"/>"
  for (z = 0; z <= 100; z += 20) label(across(z), 298, "middle", "#333", z)
  for (mean = 0; mean <= 20; mean += 5) label(42, up(mean) + 4, "end", "#333", mean)
  label(350, 320, "middle", "#333", "depth")
  label(14, 50, "start", "#333", "carbon")
  label(650, 70, "end", "#666", "old layers")
  label(650, 90, "end", "#0072b2", "profile")
  label(650, 110, "end", "#d55e00", "new layers")
  print "</svg>"
}
