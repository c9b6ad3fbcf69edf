elastica_library(imaging)
