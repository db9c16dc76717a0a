# evd on paired samples. The model is an index into `models`; each fit includes its standard errors, as OpRisk's do.
source("timing.R")
library(evd)
models <- c("log", "neglog", "hr")

run(list(
  full = function(x, y, model) -fbvevd(cbind(x, y), model = models[model])$deviance / 2,
  threshold = function(x, y, model, limits) -fbvpot(cbind(x, y), limits, model = models[model])$deviance / 2,
  pickands = function(x, y) abvnonpar(seq(0, 1, 0.01), cbind(x, y), epmar = TRUE, method = "cfg", rev = TRUE)[seq(11, 91, 10)],
  sample = function(count, model, dep) mean(exp(-exp(-rbvevd(count, dep = dep, model = models[model]))))
))
