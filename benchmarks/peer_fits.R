# Time R's forecast package for peers.py. Prints method, package, ms and failed for each fit.

if (!suppressMessages(requireNamespace("forecast", quietly = TRUE))) {
  cat(",R forecast,,0\n")
  quit()
}
rows <- read.csv(commandArgs(trailingOnly = TRUE)[1])
windows <- split(rows$x, rows$window)
fits <- list(
  ar1 = function(x) forecast::Arima(x, order = c(1, 0, 0)),
  arima = forecast::auto.arima,
  ets = function(x) forecast::ets(x, additive.only = TRUE)
)
for (method in names(fits)) {
  fails <- function(x) {
    result <- try(forecast::forecast(fits[[method]](x), h = 5, level = 95), silent = TRUE)
    inherits(result, "try-error")
  }
  fails(windows[[1]])
  used <- system.time(failed <- sum(vapply(windows, fails, logical(1))))
  ms <- 1000 * (used[["user.self"]] + used[["sys.self"]]) / length(windows)
  cat(sprintf("%s,R forecast %s,%f,%d\n", method, packageVersion("forecast"), ms, failed))
}
