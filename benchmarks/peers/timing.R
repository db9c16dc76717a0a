# Times one case of a peer script. Arguments: the case's name, then one file of raw doubles for each input.
run <- function(cases) {
  arguments <- commandArgs(trailingOnly = TRUE)
  work <- cases[[arguments[1]]]
  inputs <- lapply(arguments[-1], function(path) readBin(path, "double", file.size(path) / 8))
  answer <- do.call(work, inputs)
  seconds <- c()
  while (sum(seconds) < 1 || length(seconds) < 3) {
    start <- Sys.time()
    do.call(work, inputs)
    seconds <- c(seconds, as.numeric(Sys.time() - start, units = "secs"))
  }
  cat("\n", sprintf("%.17g", c(median(seconds), as.numeric(answer))), "\n")
}
