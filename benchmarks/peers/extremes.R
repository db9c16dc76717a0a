# The peers are spared standard errors where they allow it, although OpRisk's time includes them. The answer is the log-likelihood.
source("timing.R")
run(list(
  "evd-gpd" = function(x, u) -evd::fpot(x, u, std.err = FALSE)$deviance / 2,
  "evd-gev" = function(x) -evd::fgev(x, std.err = FALSE)$deviance / 2,
  "evd-nsloc" = function(x, ...) -evd::fgev(x, nsloc = as.data.frame(cbind(...)), std.err = FALSE)$deviance / 2,
  # evd has no GPD regression, so this is its density under the search that its fits use.
  "evd-gpd-scale" = function(x, u, time) {
    excess <- x[x > u] - u
    time <- time[x > u]
    cost <- function(p) min(1e6, -sum(evd::dgpd(excess, 0, exp(p[1] + p[2] * time), p[3], log = TRUE)))
    -optim(c(log(mean(excess)), 0, 0), function(p) tryCatch(cost(p), error = function(e) 1e6), method = "BFGS")$value
  },
  "fExtremes-gpd" = function(x, u) -fExtremes::gpdFit(x, u, type = "mle")@fit$llh,
  "fExtremes-gev" = function(x) -fExtremes::gevFit(x, type = "mle")@fit$llh
))
