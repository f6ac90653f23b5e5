PREFIX ?= /usr/local
RUN_TEST = VITRINE=$(abspath $(BUILD))/vitrine PYTHONPATH=tests PYTHONDONTWRITEBYTECODE=1 /usr/bin/python3

.PHONY: library install deb symbols test-packaging test-cluster test-reliability test-tsan test-swiftshader

library: configure
	cmake --build $(BUILD) --target vitrine_installable

install: library
	DESTDIR="$(DESTDIR)" cmake --install $(BUILD) --prefix "$(PREFIX)"
	@test -n "$(DESTDIR)" -o "$(PREFIX)" != /usr/local -o "$$(id -u)" != 0 || ldconfig

deb: library
	@scripts/install-packages deb
	cd $(BUILD) && cpack

# Adds new functions, fields, options, settings and JSON keys to the lists that the tests hold every later change to.
# It never takes one away.
symbols: library
	nm --dynamic --defined-only --format=just-symbols $(BUILD)/libvitrine.so | \
	    LC_ALL=C sort -u -o tests/production/symbols.txt - tests/production/symbols.txt
	$(RUN_TEST) tests/production/test_released.py --record

# The checks below take too long, or install too much, for `make test`.

test-packaging:
	@scripts/install-packages build test deb
	$(RUN_TEST) tests/production/check_packaging.py

test-cluster: all
	@scripts/install-packages test cluster
	$(RUN_TEST) tests/production/check_cluster.py

test-reliability: configure
	cmake --build $(BUILD) --target test_endurance test_faults
	cd $(BUILD) && export VITRINE_IN_FULL=1 VITRINE_SHARED=$(CURDIR)/../shared && \
	    tests/test_endurance && tests/test_faults

# The driver is linked in, since the sanitizer stops when a library that it ignores is unloaded.
test-tsan:
	@scripts/install-packages build test
	cmake -S . -B $(BUILD)/tsan -G Ninja -DCMAKE_BUILD_TYPE=Sanitize -DCMAKE_C_FLAGS=-g1 -DVITRINE_SANITIZE=thread \
	    -DCMAKE_EXE_LINKER_FLAGS=-Wl,--push-state,--no-as-needed,-lvulkan_lvp,--pop-state
	cmake --build $(BUILD)/tsan --target vitrine_cli test_threads
	TSAN_OPTIONS=suppressions=$(CURDIR)/tests/production/driver_races.txt \
	    $(CTEST) $(BUILD)/tsan -R '^test_(threads|batches)$$'

test-swiftshader: configure
	@scripts/install-packages test swiftshader
	cmake --build $(BUILD)
	$(RUN_TEST) tests/production/check_swiftshader.py
	VK_ICD_FILENAMES=/usr/lib/chromium/vk_swiftshader_icd.json $(CTEST) $(BUILD)
