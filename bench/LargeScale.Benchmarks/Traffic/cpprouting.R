# Solves links.csv and trips.csv in a folder by cppRouting's Algorithm B on one thread.
# Writes flows.txt there, and prints the seconds that the solve took. Usage: cpprouting.R FOLDER GAP
library(cppRouting)

arguments <- commandArgs(trailingOnly = TRUE)
links <- read.csv(file.path(arguments[1], "links.csv"))
trips <- read.csv(file.path(arguments[1], "trips.csv"))
RcppParallel::setThreadOptions(numThreads = 1)
graph <- makegraph(links[c("from", "to", "time")], capacity = links$capacity, alpha = links$alpha, beta = links$beta)
seconds <- system.time(
  result <- assign_traffic(
    graph, trips$from, trips$to, trips$trips,
    algorithm = "dial", max_gap = as.numeric(arguments[2]), aon_method = "d", verbose = FALSE
  )
)[["elapsed"]]

# The result has its own order of links. Parallel links are told apart by their time and capacity.
rows <- match(
  make.unique(paste(links$from, links$to, as.numeric(links$time), as.numeric(links$capacity))),
  make.unique(paste(result$data$from, result$data$to, result$data$ftt, result$data$capacity))
)
writeLines(sprintf("%.17g", result$data$flow[rows]), file.path(arguments[1], "flows.txt"))
cat(seconds, "\n")
