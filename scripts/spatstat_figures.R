# Writes tests/files/spatstat_k.csv: spatstat's K and g for the bundled stem maps. Run from the project folder.
suppressMessages(library(spatstat))
rows <- lapply(c("longleaf", "bei", "lansing", "urkiola", "paracou", "redwoodfull", "swedishpines"), function(name) {
  pattern <- unmark(get(name))
  metres <- switch(name, lansing = 924 * 0.3048, swedishpines = 0.1, 1)
  pattern <- affine(pattern, diag(metres, 2))
  # The odd factor keeps every radius off the distances that rounded coordinates can give.
  r <- (0:512) * shortside(Frame(pattern)) / 2500 * 1.000371
  k <- Kest(pattern, r = r, correction = c("none", "border", "isotropic", "translate"), nlarge = Inf)
  g <- pcf(pattern, r = r, correction = "isotropic")
  table <- data.frame(data = name, r = r, none = k$un, border = k$border, isotropic = k$iso, translation = k$trans,
                      g = g$iso, bandwidth = 0.15 / sqrt(intensity(pattern)))
  table[1 + 60 * (1:8), ]
})
write.csv(do.call(rbind, rows), "tests/files/spatstat_k.csv", row.names = FALSE, quote = FALSE)
