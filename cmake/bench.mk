# `make bench`, or with a glTF file of your own `make bench MODEL=file.glb`; CASES="hall street" runs some.
.PHONY: bench
bench: all
	@scripts/install-packages bench
	cmake --build $(BUILD) --target bench_host_time
	$(BUILD)/bench_host_time
	bench/compare.py --vitrine $(BUILD)/vitrine --work $(BUILD)/compare $(if $(MODEL),--model "$$MODEL") $(CASES)
