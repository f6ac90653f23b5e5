# make fuzz [FUZZ="obj ply"] [FUZZ_SECONDS=600] [-j N]. Findings and logs go to $(BUILD)/fuzz.
FUZZ ?= $(notdir $(wildcard tests/fuzz/seeds/*))
FUZZ_SECONDS ?= 600

.PHONY: fuzz fuzzer

fuzz: $(addprefix fuzz-,$(FUZZ))

fuzzer:
	@scripts/install-packages build fuzz
	CC=clang CXX=clang++ cmake -S . -B $(BUILD)/fuzz -G Ninja -DCMAKE_BUILD_TYPE=Fuzz -DVITRINE_APPS=OFF \
	    -DVITRINE_FUZZ=ON -DVITRINE_SANITIZE=address,undefined
	cmake --build $(BUILD)/fuzz --target vitrine_fuzzer

fuzz-%: fuzzer
	@mkdir -p $(BUILD)/fuzz/corpus/$* && ln -f $(BUILD)/fuzz/vitrine_fuzzer $(BUILD)/fuzz/fuzz_$*
	@$(BUILD)/fuzz/fuzz_$* -max_total_time=$(FUZZ_SECONDS) -max_len=16384 -timeout=120 -rss_limit_mb=4096 \
	    -dict=tests/fuzz/words.dict -artifact_prefix=$(BUILD)/fuzz/$*- $(BUILD)/fuzz/corpus/$* tests/fuzz/seeds/$* \
	    2>$(BUILD)/fuzz/$*.log || { tail -n 60 $(BUILD)/fuzz/$*.log; exit 1; }
	@echo "$*: $$(tail -n 1 $(BUILD)/fuzz/$*.log)"
