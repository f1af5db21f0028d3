# Times R for benchmarks/exact.py. Reads a table from standard input; prints CPU seconds and p.
# Arguments: "exact" and a workspace, or "simulate" and a number of tables.
arguments <- commandArgs(trailingOnly = TRUE)
size <- as.numeric(arguments[2])
counts <- as.matrix(read.table(file("stdin")))
test <- switch(arguments[1],
  exact = function() fisher.test(counts, workspace = size),
  simulate = function() fisher.test(counts, simulate.p.value = TRUE, B = size)
)
seconds <- c()
while (length(seconds) < 5 && sum(seconds) < 1) {
  start <- proc.time()
  result <- tryCatch(test(), error = function(refusal) quit())
  seconds <- c(seconds, sum((proc.time() - start)[1:2]))
}
cat(min(seconds), format(result$p.value, digits = 12), "\n")
