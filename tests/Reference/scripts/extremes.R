# Writes tests/Reference/extremes.json. Run it from the root of the checkout; it needs the R packages evd and jsonlite.
library(evd)
read <- function(name) read.csv(file.path("samples/data", name))
danish <- read("danish-fire.csv")
bmw <- -read("bmw-returns.csv")$log_return
pirie <- read("port-pirie.csv")$sea_level
monthly <- as.numeric(tapply(danish$total, substr(danish$date, 1, 7), max))
tight <- list(reltol = 1e-15, maxit = 5000)
drop <- qchisq(0.95, 1) / 2

# The maximum of a log-likelihood, by turns of two methods.
climb <- function(f, start) {
  cost <- function(p) { value <- suppressWarnings(tryCatch(-f(p), error = function(e) NA)); if (is.finite(value)) value else 1e10 }
  for (i in 1:3) start <- nlminb(optim(start, cost, control = tight)$par, cost)$par
  list(par = start, value = -cost(start), errors = function() sqrt(diag(solve(optimHess(start, cost, control = list(ndeps = rep(1e-4, length(start))))))))
}
ends <- function(profile, top, low, estimate, high) sapply(list(c(low, estimate), c(estimate, high)), function(range)
  uniroot(function(z) profile(z) - top + drop, range, tol = 1e-8 * estimate)$root)
score <- function(shape, variate) expm1(shape * variate) / shape
gev <- function(x, location, scale, shape) {
  y <- log1p(shape * (x - location) / scale) / shape
  sum(-log(scale) - (1 + shape) * y - exp(-y))
}

clustered <- function(name, x, u, r, years) {
  peaks <- function(...) fpot(x, u, cmax = TRUE, r = r, npp = length(x) / years, std.err = FALSE, ...)
  fit <- peaks(start = list(scale = u / 2, shape = 0.1), control = c(tight, list(parscale = c(u, 1), ndeps = c(1e-6, 1e-6))))
  # fpot's own search for a return level stops short on the Danish losses, so it is asked with the shape known.
  level <- peaks(mper = 100, shape = fit$estimate[["shape"]], control = c(tight, list(parscale = 10 * u, ndeps = 1e-6)))
  list(data = name, threshold = u, runLength = r, years = years, intervals = exi(x, u, r = 0), runs = exi(x, u, r = r),
       maxima = as.numeric(clusters(x, u, r = r, cmax = TRUE)), shape = fit$estimate[["shape"]], scale = fit$scale[[1]],
       level100 = level$estimate[["rlevel"]], logLikelihood = -fit$deviance / 2)
}

# Time runs from 0 to 1 over the sample.
trend <- function(name, x) {
  time <- seq(0, 1, length.out = length(x))
  plain <- fgev(x, control = tight)
  fit <- fgev(x, nsloc = data.frame(time), control = c(tight, list(ndeps = rep(1e-4, 4))))
  every <- climb(function(p) gev(x, p[1] + p[2] * time, exp(p[3] + p[4] * time), p[5] + p[6] * time),
                 c(plain$estimate[[1]], 0, log(plain$estimate[[2]]), 0, plain$estimate[[3]], 0))
  e <- unname(fit$estimate)
  interval <- function(period) {
    variate <- -log(-log(1 - 1 / period))
    level <- e[1] + e[2] + e[3] * score(e[4], variate)
    # The fitted shape may leave a maximum outside the support at another level, so a light tail is tried too.
    profile <- function(z) max(sapply(c(e[4], 0.05), function(shape) climb(
      function(p) gev(x, p[1] + p[2] * (time - 1), (z - p[1]) / score(p[3], variate), p[3]), c(e[1] + e[2], e[2], shape))$value))
    c(level, ends(profile, -fit$deviance / 2, (e[1] + e[2] + level) / 2 - 0.1 * (level - e[1] - e[2]), level, level + 2 * (level - e[1])))
  }
  list(data = name, estimates = e, standardErrors = unname(fit$std.err), logLikelihood = -fit$deviance / 2,
       pValue = anova(fit, plain)[2, 5], level100AtEnd = interval(100),
       every = list(estimates = every$par, standardErrors = every$errors(), logLikelihood = every$value))
}

# The Danish losses above 10, with a Poisson count over 11 years. With a trend, the level is that at the last loss.
inYears <- function(period, trend) {
  above <- danish$total > 10
  excess <- danish$total[above] - 10
  time <- (seq(0, 1, length.out = nrow(danish))[above] - 1) * trend
  tail <- function(scale, shape, slope) sum(dgpd(excess, 0, scale * exp(slope * time), shape, log = TRUE)) - (1 - trend) * slope^2
  count <- function(rate) dpois(length(excess), 11 * rate, log = TRUE)
  rate <- length(excess) / 11
  fit <- climb(function(p) tail(p[1], p[2], p[3]), c(7, 0.5, 0))
  level <- fit$par[1] * score(fit$par[2], log(rate * period))
  profile <- function(z) climb(function(p) tail(z / score(p[1], log(p[3] * period)), p[1], p[2]) + count(p[3]), c(0.5, 0, rate))$value
  list(period = period, trend = trend == 1, level = 10 + c(level, ends(profile, fit$value + count(rate), level / 5, level, 10 * level)))
}

# Copula densities by symbolic differentiation of the closed forms.
copula <- function(exponent, u) {
  cdf <- parse(text = sprintf("exp(-(%s))", gsub("x(\\d)", "(-log(u\\1))", exponent)))[[1]]
  at <- setNames(as.list(u), paste0("u", seq_along(u)))
  list(u = u, cdf = eval(cdf, at), density = eval(Reduce(D, names(at), cdf), at))
}
galambos <- function(theta, u) {
  subsets <- unlist(lapply(seq_along(u), function(m) combn(length(u), m, simplify = FALSE)), recursive = FALSE)
  terms <- sapply(subsets, function(a) sprintf("%s(%s)^(-1/%s)", if (length(a) %% 2) "+" else "-",
                                               paste0("x", a, "^(-", theta, ")", collapse = "+"), theta))
  c(theta = theta, copula(paste(terms, collapse = ""), u))
}
nested <- function(u) copula("((x1^2.5+x3^2.5)^(1.3/2.5) + (x2^1.7+x4^1.7)^(1.3/1.7))^(1/1.3)", u)
points <- list(c(0.3, 0.6, 0.5, 0.8), c(0.99, 0.95, 0.97, 0.9), c(0.02, 0.1, 0.9, 0.4))

# The pairwise likelihood of evd's "neglog" and "log" on the ranks of the three Danish cells' monthly maxima.
cells <- sapply(c("building", "contents", "profits"), function(cell) tapply(danish[[cell]], substr(danish$date, 1, 7), max))
cells <- cells[cells[, 3] > 0, ]
frechet <- -1 / log(apply(cells, 2, rank) / (nrow(cells) + 1))
pairwise <- function(model, pairs, range) optimize(function(dep) sum(sapply(pairs, function(pair)
  sum(dbvevd(frechet[, pair], dep, model = model, mar1 = c(1, 1, 1), log = TRUE)))), range, maximum = TRUE, tol = 1e-10)$maximum

jsonlite::write_json(list(
  tool = paste("R", getRversion(), "with evd", packageVersion("evd")),
  clusters = list(clustered("bmw", bmw, 0.02, 7, 23.5), clustered("bmw", bmw, 0.03, 1, 23.5), clustered("danish", danish$total, 10, 3, 11)),
  trends = list(trend("port-pirie", pirie), trend("danish-monthly-total", monthly)),
  inYears = list(inYears(0.2, 0), inYears(100, 0), inYears(0.2, 1), inYears(100, 1)),
  galambos = unlist(lapply(c(0.2, 0.8, 2), function(theta) lapply(points, function(u) galambos(theta, u))), recursive = FALSE),
  nested = lapply(points, nested),
  pairwise = list(galambos = pairwise("neglog", list(1:2, c(1, 3), 2:3), c(0.1, 5)),
                  outer = 1 / pairwise("log", list(1:2, c(1, 3)), c(0.1, 1)), inner = 1 / pairwise("log", list(2:3), c(0.1, 1)))
), "tests/Reference/extremes.json", auto_unbox = TRUE, digits = NA, pretty = TRUE)
