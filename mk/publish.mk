# Checking reports in a browser and in TeX, timing them, and the plot in the README.

.PHONY: test-publish bench-report study-plot
CI_TARGETS += test-publish
test-publish:
	@scripts/install-packages build test publish
	@$(MAKE) $(SUBMAKE_FLAGS) all
	@$(TEST_ENVIRONMENT) tests/publish/test_html.sh
	@$(TEST_ENVIRONMENT) tests/publish/test_latex.sh

bench-report: $(PROGRAM)
	@scripts/bench/report $(PROGRAM) $(BUILD)/bench-report.db

study-plot: study
	@$(PROGRAM) report kalinowski --db $(BUILD)/study.db --output docs/study.svg
