# Short names for CMake. Each target first installs the Debian packages that it needs.
BUILD ?= build
CMAKE_FLAGS ?=
JOBS ?= $(shell nproc)
CTEST = ctest --output-on-failure -j $(JOBS) --test-dir

.PHONY: all configure demo test sanitize lint format clean

all: configure
	cmake --build $(BUILD) --target vitrine_cli

configure:
	@scripts/install-packages build
	@test -f $(BUILD)/build.ninja -a -z "$(CMAKE_FLAGS)" || cmake -S . -B $(BUILD) -G Ninja $(CMAKE_FLAGS)

demo: all
	@scripts/demo $(BUILD)

test: configure
	@scripts/install-packages test
	cmake --build $(BUILD)
	$(CTEST) $(BUILD)

sanitize:
	@scripts/install-packages build test
	cmake -S . -B $(BUILD)/sanitize -G Ninja -DCMAKE_BUILD_TYPE=Sanitize -DCMAKE_C_FLAGS=-g1 \
	    -DVITRINE_SANITIZE=address,undefined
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

-include $(wildcard cmake/*.mk)
