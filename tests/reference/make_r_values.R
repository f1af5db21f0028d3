# Writes r_values.json, so that the tests need no R. From the repository's root:
#   Rscript tests/reference/make_r_values.R
# Needs effectsize, pwr and jsonlite (Debian: r-cran-effectsize r-cran-pwr r-cran-jsonlite).

options(warn = -1)
by_row <- function(rows, ...) matrix(c(...), nrow = rows, byrow = TRUE)
estimate <- function(found) list(value = found[[1]], low = found$CI_low, high = found$CI_high)
holm <- function(residuals) p.adjust(2 * pnorm(-abs(residuals)), "holm")
root <- function(f, low, high) uniroot(f, c(low, high), tol = 1e-13)$root

table_case <- function(x) {
  residuals <- chisq.test(x, correct = FALSE)$stdres
  # Two rows, or two columns, mirror each other and so count once in the correction.
  distinct <- residuals[if (nrow(x) == 2) 1 else TRUE, if (ncol(x) == 2) 1 else TRUE, drop = FALSE]
  pairs <- combn(nrow(x), 2, simplify = FALSE, function(rows) {
    pair <- x[rows, ]
    chisq.test(pair[, colSums(pair) > 0], correct = FALSE)
  })
  pair_p <- sapply(pairs, `[[`, "p.value")
  list(
    table = x,
    v = estimate(effectsize::cramers_v(x, adjust = FALSE, alternative = "two.sided")),
    corrected_v = effectsize::cramers_v(x, adjust = TRUE)[[1]],
    residuals = residuals,
    p = 2 * pnorm(-abs(residuals)),
    holm_p = matrix(holm(distinct), nrow(distinct)),
    percentages = list(
      row = 100 * prop.table(x, 1), column = 100 * prop.table(x, 2), total = 100 * prop.table(x)
    ),
    pairs = data.frame(
      statistic = sapply(pairs, function(test) unname(test$statistic)),
      df = sapply(pairs, function(test) unname(test$parameter)),
      p = pair_p,
      holm_p = p.adjust(pair_p, "holm")
    )
  )
}

# Koopman's limits by their definition: Pearson's X² at the likeliest risks with a given ratio.
koopman <- function(hits, sizes) {
  excess <- function(log_ratio) {
    scale <- c(exp(log_ratio), 1)
    likelihood <- function(p) sum(dbinom(hits, sizes, p * scale, log = TRUE))
    risks <- scale * optimize(likelihood, c(0, 1 / max(scale)), maximum = TRUE, tol = 1e-14)$maximum
    sum((hits - sizes * risks)^2 / (sizes * risks * (1 - risks))) - qchisq(0.95, 1)
  }
  centre <- log((hits[1] + 0.01) / sizes[1]) - log((hits[2] + 0.01) / sizes[2])
  list(
    low = if (hits[1] == 0) 0 else exp(root(excess, centre - 12, centre)),
    high = if (hits[2] == 0) Inf else exp(root(excess, centre, centre + 12))
  )
}

two_by_two_case <- function(x) {
  hits <- x[, 1]
  sizes <- rowSums(x)
  risks <- hits / sizes
  wilson <- sapply(1:2, function(i) prop.test(hits[i], sizes[i], correct = FALSE)$conf.int)
  gaps <- abs(sweep(wilson, 2, risks))
  difference <- risks[1] - risks[2]
  exact <- fisher.test(x)
  list(
    table = x,
    phi = cor(rep(c(1, 0, 1, 0), x), rep(c(1, 1, 0, 0), x)),
    odds_ratio = if (all(x > 0)) {
      estimate(effectsize::oddsratio(x))
    } else {
      list(value = unname(exact$estimate), low = exact$conf.int[1], high = exact$conf.int[2])
    },
    risk_ratio = c(value = risks[1] / risks[2], koopman(hits, sizes)),
    risk_difference = list(
      value = difference,
      low = difference - sqrt(gaps[1, 1]^2 + gaps[2, 2]^2),
      high = difference + sqrt(gaps[2, 1]^2 + gaps[1, 2]^2)
    )
  )
}

category_case <- function(observed, weights) {
  shares <- weights / sum(weights)
  residuals <- chisq.test(observed, p = shares)$stdres
  tests <- if (length(observed) == 2) 1 else length(observed)
  limits <- sapply(observed, function(hits) {
    binom.test(hits, sum(observed), conf.level = 1 - 0.05 / tests)$conf.int
  })
  list(
    observed = observed,
    expected = weights,
    w = estimate(effectsize::cohens_w(observed, p = shares, alternative = "two.sided")),
    residuals = residuals,
    holm_p = holm(residuals[1:tests]),
    low = limits[1, ],
    high = limits[2, ]
  )
}

power_case <- function(w, n, df, alpha) {
  list(
    w = w, n = n, df = df, alpha = alpha,
    power = pwr::pwr.chisq.test(w, n, df, alpha)$power,
    n_for_80 = ceiling(pwr::pwr.chisq.test(w, NULL, df, alpha, 0.8)$N)
  )
}

rejection_case <- function(sizes, rates, alpha) {
  outcomes <- expand.grid(a = 0:sizes[1], c = 0:sizes[2])
  outcomes <- outcomes[!rowSums(outcomes) %in% c(0, sum(sizes)), ]
  p <- apply(outcomes, 1, function(hits) {
    x <- cbind(hits, sizes - hits)
    pearson <- chisq.test(x, correct = FALSE)
    g <- 2 * sum((x * log(x / pearson$expected))[x > 0])
    c(
      pearson = pearson$p.value, yates = chisq.test(x)$p.value,
      g = pchisq(g, 1, lower.tail = FALSE), fisher = fisher.test(x, conf.int = FALSE)$p.value
    )
  })
  chances <- dbinom(outcomes$a, sizes[1], rates[1]) * dbinom(outcomes$c, sizes[2], rates[2])
  rejected <- apply(p <= alpha, 1, function(rejects) sum(chances[rejects]))
  list(sizes = sizes, rates = rates, alpha = alpha, rejected = as.list(rejected))
}

# `edges` lie between the bins, and a value on one counts in the bin above.
fit_case <- function(family, values, binning, parameters, estimated, edges, cdf) {
  observed <- tabulate(findInterval(values, edges) + 1, length(edges) + 1)
  test <- chisq.test(observed, p = diff(c(0, cdf(edges), 1)))
  df <- length(edges) - estimated
  list(
    family = family, values = values, binning = binning, parameters = parameters,
    observed = observed, expected = test$expected, pearson = unname(test$statistic), df = df,
    p = pchisq(unname(test$statistic), df, lower.tail = FALSE)
  )
}

fit_cases <- function() {
  set.seed(1)
  x <- round(rnorm(150, 170, 10), 4)
  wait <- round(rexp(60, 0.5), 4)
  flat <- round(runif(60, 2, 5), 4)
  calls <- rpois(80, 2)
  heads <- rbinom(80, 6, 0.5)
  normal <- function(binning, edges) {
    cdf <- function(q) pnorm(q, mean(x), sd(x))
    fit_case("normal", x, binning, list(mean = mean(x), sd = sd(x)), 2, edges, cdf)
  }
  rate <- 1 / mean(wait)
  chance <- mean(heads) / 6
  list(
    normal("probability", qnorm(1:5 / 6, mean(x), sd(x))),
    normal("width", min(x) + diff(range(x)) * 1:3 / 4),
    fit_case(
      "exponential", wait, "probability", list(rate = rate), 1, qexp(1:7 / 8, rate),
      function(q) pexp(q, rate)
    ),
    fit_case(
      "uniform", flat, "width", list(low = min(flat), high = max(flat)), 2,
      min(flat) + diff(range(flat)) * 1:5 / 6, function(q) punif(q, min(flat), max(flat))
    ),
    fit_case(
      "poisson", calls, "probability", list(mean = mean(calls)), 1, 0:3 + 0.5,
      function(q) ppois(floor(q), mean(calls))
    ),
    fit_case(
      "binomial", heads, "probability", list(trials = 6, probability = chance), 1, 1:4 + 0.5,
      function(q) pbinom(floor(q), 6, chance)
    )
  )
}

values <- list(
  about = sprintf(
    "Made by make_r_values.R with %s, effectsize %s and pwr %s.",
    R.version.string, packageVersion("effectsize"), packageVersion("pwr")
  ),
  tables = lapply(list(
    by_row(2, 20, 30, 35, 15),
    by_row(2, 762, 327, 468, 484, 239, 477),
    by_row(4, 12, 30, 25, 20, 31, 9, 14, 15),
    unname(unclass(margin.table(HairEyeColor, 1:2))),
    by_row(3, 9, 4, 0, 3, 11, 0, 5, 6, 14),
    by_row(3, 10, 12, 9, 11, 8, 13, 12, 10, 7)
  ), table_case),
  two_by_two = lapply(list(
    by_row(2, 20, 30, 35, 15), by_row(2, 36, 4, 16, 64), by_row(2, 56, 14, 48, 32),
    by_row(2, 1, 9, 11, 3), by_row(2, 104, 10933, 189, 10845), by_row(2, 2, 0, 5, 3),
    by_row(2, 0, 12, 7, 9), by_row(2, 6, 4, 0, 15), by_row(2, 3, 8, 40, 0), by_row(2, 5, 0, 0, 5)
  ), two_by_two_case),
  categories = list(
    category_case(c(28, 42, 80), c(1, 1, 1)),
    category_case(c(315, 108, 101, 32), c(9, 3, 3, 1)),
    category_case(c(39, 176), c(0.15, 0.85)),
    category_case(c(0, 14, 9, 12, 7), c(1, 1, 1, 1, 1))
  ),
  power = list(
    power_case(0.3, 100, 1, 0.05), power_case(0.1, 500, 4, 0.05), power_case(0.5, 20, 6, 0.01),
    power_case(0.02, 1e5, 100, 0.001), power_case(0.8, 10, 2, 0.1)
  ),
  rejection = list(
    rejection_case(c(10, 10), c(0.5, 0.5), 0.05), rejection_case(c(20, 20), c(0.2, 0.6), 0.05),
    rejection_case(c(31, 7), c(0.1, 0.45), 0.01), rejection_case(c(4, 45), c(0.05, 0.05), 0.1),
    rejection_case(c(60, 90), c(0.3, 0.45), 0.05)
  ),
  fits = fit_cases()
)
json <- jsonlite::toJSON(values, auto_unbox = TRUE, digits = I(15), pretty = TRUE)
writeLines(json, "tests/reference/r_values.json")
