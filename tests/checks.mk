# Checks that need more than a compiler and SQLite. .ci/run installs their tools.
#
# make lint      formatting, layering, static analysis, and warnings as errors under gcc and clang
# make sanitize  the tests under ASan and UBSan, then those with threads under TSan
# make fuzz      each fuzzer for FUZZ_SECONDS; ONLY=name picks some
# make dev       build/dev/redblue.so: the extension with asserts, and a trace if REDBLUE_TRACE=1
# make bench     the benchmark; ONLY=name picks sections, DATA=folder adds the known cases,
#                and OTHER=path compares with another build

.PHONY: lint lint-quick lint-format lint-layers lint-names lint-warnings lint-scripts
.PHONY: sanitize fuzz dev bench

# ---- Asserts ------------------------------------------------------------------------------------

# The test program shares its objects with the release build, and gets one more that switches the
# asserts on (core/base/assert.h). With -DRB_ASSERTS in CFLAGS they are on everywhere already.
ifeq ($(filter -DRB_ASSERTS %.dll,$(CPPFLAGS) $(CFLAGS) $(EXTENSION)),)
$(BUILD)/tests: $(BUILD)/obj/asserts_on.o
endif

$(BUILD)/obj/asserts_on.o: core/base/assert.c core/base/assert.h | have-compiler
	@mkdir -p $(@D)
	@$(COMPILE) -DRB_ASSERTS -c $< -o $@

dev: $(BUILD)/dev/$(notdir $(EXTENSION))

$(BUILD)/dev/$(notdir $(EXTENSION)): $(call objects,$(CORE) $(EXT)) $(BUILD)/obj/asserts_on.o
	@mkdir -p $(@D) && echo "  LD $@"
	@$(CC) -shared $(CFLAGS) $(LDFLAGS) $^ -lm -o $@

# ---- Lint ---------------------------------------------------------------------------------------

ALL_C = $(CORE) $(EXT) $(wildcard tests/*/*.c docs/examples/*.c ext/packages/*/*.c)
ALL_HEADERS = $(HEADERS) $(wildcard tests/*/*.h)
ALL_PYTHON = $(wildcard tests/*/*.py docs/examples/*.py ext/packages/python/*.py ext/packages/python/*/*.py)
# These import packages that only the python stage of .ci/run installs. It checks their types.
NEED_PACKAGES = ext/packages/% tests/packages/% docs/examples/plan_shards.py

lint: lint-quick lint-warnings $(ALL_C:%=$(BUILD)/tidy/%.ok)
lint-quick: lint-format lint-layers lint-names lint-scripts

lint-format:
	@clang-format --dry-run --Werror $(ALL_C) $(ALL_HEADERS)

lint-layers:
	@$(PYTHON) -B tests/lint/layers.py core

# Finds static names that clash, and most warnings, without generating code.
lint-names: $(BUILD)/amalgamation/redblue.c
	@$(COMPILE) -Wno-shadow -Werror -fsyntax-only $<

# Some warnings come from the optimizer, so this compiles in full.
lint-warnings:
	@set -e; for cc in gcc clang; do \
	  $(MAKE) -s CC=$$cc BUILD=$(BUILD)/$$cc CFLAGS='-O3 -Werror' \
	    $(ALL_C:%.c=$(BUILD)/$$cc/obj/%.o) >/dev/null; \
	done

$(BUILD)/obj/docs/%.o $(BUILD)/obj/ext/packages/%.o: REQUIRED += -Iext

lint-scripts:
	shellcheck .ci/run .ci/gdal
	$(PYTHON) -m flake8 --max-line-length 100 $(ALL_PYTHON)
	$(PYTHON) -m mypy --strict --cache-dir $(BUILD)/mypy $(filter-out $(NEED_PACKAGES),$(ALL_PYTHON))

$(BUILD)/tidy/%.ok: % $(ALL_HEADERS) .clang-tidy
	@mkdir -p $(@D) && echo "  TIDY $<"
	@clang-tidy --quiet $< -- $(REQUIRED) $(TEST_FLAGS) $(CPPFLAGS) >$@.log 2>&1 || \
	  { cat $@.log; exit 1; }
	@mv $@.log $@

# ---- Sanitizers ---------------------------------------------------------------------------------

SANITIZED = -O2 -g -DRB_ASSERTS -fno-omit-frame-pointer -fno-sanitize-recover=all
MEMORY_CHECKS = -fsanitize=address,undefined,float-cast-overflow
# The shell is not built with ASan, so it needs the runtime loaded before the extension.
ASAN_SHELL = env LD_PRELOAD=$(shell gcc -print-file-name=libasan.so) ASAN_OPTIONS=detect_leaks=0

sanitize:
	$(MAKE) test CC=gcc BUILD=$(BUILD)/asan CFLAGS='$(SANITIZED) $(MEMORY_CHECKS)' \
	  SQLITE3='$(ASAN_SHELL) $(SQLITE3)'
	$(MAKE) test CC=gcc BUILD=$(BUILD)/tsan CFLAGS='$(SANITIZED) -fsanitize=thread' ONLY=thread

# ---- Fuzzers ------------------------------------------------------------------------------------

FUZZERS = $(or $(ONLY),$(patsubst tests/fuzz/%_fuzz.c,%,$(wildcard tests/fuzz/*_fuzz.c)))
FUZZ_SECONDS ?= 30
FUZZ_FLAGS ?= -max_total_time=$(FUZZ_SECONDS)

fuzz:
	@$(MAKE) CC=clang BUILD=$(BUILD)/fuzz \
	  CFLAGS='$(SANITIZED) $(MEMORY_CHECKS) -fsanitize=fuzzer-no-link' $(FUZZERS:%=run-fuzzer-%)

.PRECIOUS: $(BUILD)/%_fuzz $(BUILD)/obj/%.o

$(BUILD)/solver_fuzz $(BUILD)/covering_fuzz: $(call objects,tests/fuzz/checks.c \
  $(addprefix tests/support/,answer.c chance.c costs.c draw.c exhaustive.c question.c sample.c))

$(BUILD)/%_fuzz: $(BUILD)/obj/tests/fuzz/%_fuzz.o $(BUILD)/libredblue.a
	@$(CC) $(CFLAGS) -fsanitize=fuzzer $(LDFLAGS) $(filter %.o,$^) $(filter %.a,$^) \
	  $(SQLITE_LIBS) -lm -o $@

# The corpus grows from run to run. An input that fails is left beside it, to pass to the fuzzer.
run-fuzzer-%: $(BUILD)/%_fuzz
	@mkdir -p $<.corpus
	@$< -seed=1 -timeout=20 -max_len=256 -artifact_prefix=$<- $(FUZZ_FLAGS) \
	  $(addprefix -dict=,$(wildcard tests/fuzz/$*.dict)) $<.corpus 2>$<.log || \
	  { tail -n 60 $<.log; exit 1; }
	@echo "$*: $$(tail -n 1 $<.log)"

# ---- Benchmark ----------------------------------------------------------------------------------

$(BUILD)/laws_at_size: $(BUILD)/obj/asserts_on.o \
  $(call objects,$(CORE) tests/bench/laws_at_size.c $(wildcard tests/support/*.c))
	@echo "  LD $@"
	@$(CC) $(CFLAGS) $(LDFLAGS) $^ $(SQLITE_LIBS) -lm -o $@

bench: $(EXTENSION) $(BUILD)/laws_at_size
	@$(PYTHON) -B tests/bench/bench.py $(EXTENSION) $(if $(DATA),--data "$(DATA)") \
	  $(if $(OTHER),--other "$(OTHER)") $(ONLY)
