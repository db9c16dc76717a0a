# stabledist at its defaults, on whole vectors. The law is (alpha, beta, scale, location) in S0.
source("timing.R")
library(stabledist)
set.seed(1)

run(list(
  density = function(law, x) dstable(x, law[1], law[2], law[3], law[4], pm = 0),
  quantile = function(law, p) qstable(p, law[1], law[2], law[3], law[4], pm = 0),
  quartiles = function(law, count) quantile(rstable(count, law[1], law[2], law[3], law[4], pm = 0)[1:20000], c(0.25, 0.5, 0.75))
))
