# The 99.9% quantile of Poisson(100) x lognormal(0, 2) by actuar's recursion, at the coarsest step that is right to about 1e-5,
# and stopped just past the quantile.
suppressMessages(library(actuar))
source("timing.R")

run(list(recursion = function() {
  masses <- discretize(plnorm(x, 0, 2), from = 0, to = 8000, step = 1, method = "unbiased", lev = levlnorm(x, 0, 2))
  total <- aggregateDist("recursive", model.freq = "poisson", model.sev = masses, lambda = 100, tol = 9e-4, maxit = 1e5)
  quantile(total, 0.999)
}))
