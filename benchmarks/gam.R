# Fit the models that benchmarks/gam.py lists, at each issue date, and predict the next year.
suppressMessages(library(mgcv))
folder <- commandArgs(trailingOnly = TRUE)[1]
series <- read.csv(file.path(folder, "series.csv"))
models <- read.csv(file.path(folder, "models.csv"))

fit <- function(formula, origin) {
  model <- gam(as.formula(formula), data = series[series$year <= origin, ], method = "REML")
  predicted <- predict(model, series[series$year == origin + 1, ], se.fit = TRUE)
  k <- attr(logLik(model), "df")
  c(aicc = AIC(model) + 2 * k * (k + 1) / (nobs(model) - k - 1), mean = predicted$fit[[1]])
}

invisible(fit(tail(models$formula, 1), models$origin[1]))
time <- system.time(results <- t(mapply(fit, models$formula, models$origin)))
write.csv(results, file.path(folder, "results.csv"), row.names = FALSE)
cat(time[["user.self"]] + time[["sys.self"]])
