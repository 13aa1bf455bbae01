# Times R on the samples that beside_r.py writes: Rscript peer.R KIND FILE
# Each line of FILE is one sample. It prints each call's seconds, and then its answers.
suppressMessages({ library(survival); library(evd) })
arguments <- commandArgs(trailingOnly = TRUE)
kind <- arguments[1]
samples <- as.matrix(read.table(arguments[2]))

work <- function(row) {
  if (kind == "gev") {
    return(function() fgev(row)$estimate)
  }
  if (kind == "gev-profile") {
    fit <- fgev(row)
    # The least tracing that still gives 95% limits; the default traces to 99.9%.
    return(function() { capture.output(limits <- confint(profile(fit, conf = 0.96))); t(limits) })
  }
  times <- head(row, length(row) / 2)
  seen <- tail(row, length(row) / 2) == 1
  switch(kind,
    # R has neither of these. Their mirror images have left censoring in place of right.
    frechet = function() survreg(Surv(1 / times, seen, type = "left") ~ 1, dist = "weibull")$scale,
    gumbel = function() survreg(Surv(-times, seen, type = "left") ~ 1, dist = "extreme")$scale,
    exponential = function() exp(coef(survreg(Surv(times, seen) ~ 1, dist = kind))),
    function() survreg(Surv(times, seen) ~ 1, dist = kind)$scale)
}

for (i in c(1, 1, seq_len(nrow(samples)))) {
  call <- work(unname(samples[i, ]))
  start <- Sys.time()
  answer <- call()
  seconds <- as.numeric(Sys.time() - start, units = "secs")
  cat(format(c(seconds, answer), digits = 12), "\n")
}
