# A thin front for Maven. Each file in tools/make/ adds the targets of one topic.
MVN := mvn --batch-mode --no-transfer-progress
.DEFAULT_GOAL := dist

include $(sort $(wildcard tools/make/*.mk))
