# Short names for CMake. Plain `make` installs nothing; other targets first install the Debian packages that they need.
BUILD ?= build
CMAKE_FLAGS ?=
PREFIX ?= /usr/local
# Where `make test-current` keeps what it downloads.
SYSTEMS ?= $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/vitrine-systems
CTEST_FLAGS ?=
JOBS ?= $(shell nproc)
CTEST = ctest --output-on-failure --no-tests=error -j $(JOBS) $(CTEST_FLAGS) --test-dir
RUN_TEST = VITRINE=$(abspath $(BUILD))/vitrine PYTHONPATH=tests PYTHONDONTWRITEBYTECODE=1 /usr/bin/python3

.PHONY: all packages configure demo test sanitize lint format clean

all: configure
	cmake --build $(BUILD) --target vitrine_cli

packages:
	@scripts/install-packages build

# Every time, so that a library installed since the last build is found.
configure: $(if $(filter-out all configure clean,$(MAKECMDGOALS)),packages)
	@cmake -S . -B $(BUILD) -G Ninja --log-level=NOTICE $(CMAKE_FLAGS) || { \
	    echo 'If a tool or library is missing: `make packages` installs scripts/packages/build.txt on Debian.' >&2; exit 1; }

demo: all
	@scripts/demo $(BUILD)

test: configure
	@scripts/install-packages test
	cmake --build $(BUILD)
	$(CTEST) $(BUILD)

sanitize:
	@scripts/install-packages build test
	cmake --preset sanitize -B $(BUILD)/sanitize
	cmake --build $(BUILD)/sanitize
	$(CTEST) $(BUILD)/sanitize

lint: configure
	@scripts/install-packages test lint
	scripts/lint $(BUILD)

format:
	@scripts/install-packages lint
	scripts/lint --format

clean:
	rm -rf $(BUILD)

# Installing.

.PHONY: library install deb symbols

library: configure
	cmake --build $(BUILD) --target vitrine_installable

install: library
	DESTDIR="$(DESTDIR)" cmake --install $(BUILD) --prefix "$(PREFIX)"
	@test -n "$(DESTDIR)" -o "$(PREFIX)" != /usr/local -o "$$(id -u)" != 0 || ldconfig
	@test -n "$(DESTDIR)" -o "$(PREFIX)" != /usr/local -o "$$(id -u)" != 0 || ! command -v update-mime-database >/dev/null || \
	    update-mime-database /usr/local/share/mime

deb: library
	@scripts/install-packages deb
	cd $(BUILD) && cpack

# Adds new functions, fields, options, settings and JSON keys to the lists that the tests hold every later change to.
# It never takes one away.
symbols: library
	nm --dynamic --defined-only --format=just-symbols $(BUILD)/libvitrine.so | \
	    LC_ALL=C sort -u -o tests/api/symbols.txt - tests/api/symbols.txt
	$(RUN_TEST) tests/api/test_released.py --record

# Writes what is generated from the headers: the API reference, and Python's declarations.
.PHONY: api
api:
	/usr/bin/python3 -B scripts/api_page.py >docs/api.md
	/usr/bin/python3 -B scripts/python_bindings.py >python/vitrine/_api.py

# Checks that take too long, or install too much, for `make test`.

.PHONY: test-current test-debian13 test-mesa
.PHONY: test-packaging test-cluster test-reliability test-combinations test-tsan test-swiftshader

test-current: test-debian13 test-mesa

test-debian13:
	@scripts/install-packages current
	scripts/test-debian13 "$(SYSTEMS)/debian13" $(CTEST_FLAGS)

test-mesa:
	@scripts/install-packages build test
	scripts/test-mesa "$(SYSTEMS)/mesa" $(BUILD)/mesa $(CTEST_FLAGS)

test-packaging:
	@scripts/install-packages build test deb
	$(RUN_TEST) tests/packaging/check_packaging.py

test-cluster: all
	@scripts/install-packages test cluster
	$(RUN_TEST) tests/apps/cli/check_cluster.py

test-reliability: configure
	cmake --build $(BUILD) --target test_endurance test_faults
	cd $(BUILD) && export VITRINE_IN_FULL=1 VITRINE_SHARED=$(CURDIR)/../shared && \
	    tests/test_endurance && tests/test_faults

# Random settings under validation. Each combination's number is its seed: SEED=57 COMBINATIONS=1 repeats one.
COMBINATIONS ?= 300
SEED ?= 0
test-combinations: configure
	@scripts/install-packages test
	cmake --build $(BUILD) --target test_setting_combinations
	VITRINE_COMBINATIONS=$(COMBINATIONS) VITRINE_FIRST_COMBINATION=$(SEED) $(BUILD)/tests/test_setting_combinations

# The driver is linked in, since the sanitizer stops when a library that it ignores is unloaded.
test-tsan:
	@scripts/install-packages build test
	cmake -S . -B $(BUILD)/tsan -G Ninja -DCMAKE_BUILD_TYPE=Sanitize -DCMAKE_C_FLAGS=-g1 -DVITRINE_SANITIZE=thread \
	    -DCMAKE_EXE_LINKER_FLAGS=-Wl,--push-state,--no-as-needed,-lvulkan_lvp,--pop-state
	cmake --build $(BUILD)/tsan --target vitrine_cli test_threads
	TSAN_OPTIONS=suppressions=$(CURDIR)/tests/sanitize/driver_races.txt \
	    $(CTEST) $(BUILD)/tsan -R '^test_(threads|batches)$$'

test-swiftshader: configure
	@scripts/install-packages test swiftshader
	cmake --build $(BUILD)
	$(RUN_TEST) tests/gpu/check_swiftshader.py
	VK_ICD_FILENAMES=/usr/lib/chromium/vk_swiftshader_icd.json $(CTEST) $(BUILD)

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

# Figures and pictures for the docs.

.PHONY: bench effect-pictures

# `make bench`, or with a glTF file of your own `make bench MODEL=file.glb`; CASES="hall street" runs some.
bench: all
	@scripts/install-packages bench
	cmake --build $(BUILD) --target bench_host_time
	$(BUILD)/bench_host_time
	bench/compare.py --vitrine $(BUILD)/vitrine --work $(BUILD)/compare $(if $(MODEL),--model "$$MODEL") $(CASES)

effect-pictures: all
	@scripts/install-packages test
	/usr/bin/python3 -B scripts/effect_pictures.py $(BUILD)/vitrine docs/effects
