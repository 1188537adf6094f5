# Writes the example data of spatstat.data and vegan as CSV into the folder given. Called by export_examples.py.
suppressMessages({library(spatstat.geom); library(spatstat.data)})
folder <- commandArgs(trailingOnly = TRUE)[1]
save <- function(table, name, ...) write.csv(table, file.path(folder, paste0(name, ".csv")), quote = FALSE, ...)

mark_names <- c(longleaf = "dbh", lansing = "species", urkiola = "species", paracou = "stage", spruces = "dbh")
metres_per_unit <- c(lansing = 924 * 0.3048, swedishpines = 0.1)
for (name in c("longleaf", "bei", "lansing", "urkiola", "paracou", "redwood", "redwoodfull", "spruces", "swedishpines")) {
  pattern <- get(name)
  scale <- if (name %in% names(metres_per_unit)) metres_per_unit[[name]] else 1
  table <- data.frame(x = pattern$x * scale, y = pattern$y * scale)
  if (name %in% names(mark_names)) table[[mark_names[[name]]]] <- marks(pattern)
  save(table, name, row.names = FALSE)
  save(as.data.frame(vertices(Window(pattern))) * scale, paste0(name, "_window"), row.names = FALSE)
}

for (name in c("elevation", "slope")) {
  grid <- bei.extra[[c(elevation = "elev", slope = "grad")[[name]]]]$v
  file <- file.path(folder, paste0("bei_", name, ".csv"))
  write.table(signif(grid[nrow(grid):1, ], 7), file, sep = ",", row.names = FALSE, col.names = FALSE)
}

mask <- heather$medium$m
write.table(1 * mask[nrow(mask):1, ], file.path(folder, "heather.txt"), row.names = FALSE, col.names = FALSE)

data(BCI, BCI.env, package = "vegan")
names(BCI) <- gsub(".", " ", names(BCI), fixed = TRUE)
save(cbind(plot = 1:50, BCI), "bci_counts", row.names = FALSE)
plots <- data.frame(plot = 1:50, x = BCI.env$UTM.EW - min(BCI.env$UTM.EW) + 50, y = BCI.env$UTM.NS - min(BCI.env$UTM.NS) + 50)
save(cbind(plots, BCI.env[c("Habitat", "Age.cat", "Stream", "EnvHet")]), "bci_plots", row.names = FALSE)
