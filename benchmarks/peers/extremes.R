# The peers are spared standard errors where they allow it, although OpRisk's time includes them. The answer is the log-likelihood.
source("timing.R")
run(list(
  "evd-gpd" = function(x, u) -evd::fpot(x, u, std.err = FALSE)$deviance / 2,
  "evd-gev" = function(x) -evd::fgev(x, std.err = FALSE)$deviance / 2,
  "fExtremes-gpd" = function(x, u) -fExtremes::gpdFit(x, u, type = "mle")@fit$llh,
  "fExtremes-gev" = function(x) -fExtremes::gevFit(x, type = "mle")@fit$llh
))
