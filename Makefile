BUILD ?= build
CFLAGS ?= -O3 -g
WARNINGS = -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes \
  -Wmissing-prototypes -Wvla -Wformat=2 -Wundef
# No fused multiply-add, so that every CPU gives the same answers.
REQUIRED = -std=c11 -ffp-contract=off -fno-math-errno -fPIC -fvisibility=hidden -Icore

CORE = $(wildcard core/*.c core/*/*.c)
EXT = $(wildcard ext/*.c ext/*/*.c)
TESTS = $(wildcard tests/support/*.c tests/core/*.c tests/sql/*.c)
objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(1))

.PHONY: all test clean
all: $(BUILD)/redblue.so

$(BUILD)/obj/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(REQUIRED) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c $< -o $@

$(BUILD)/obj/tests/%.o: REQUIRED += -Itests/support -Iext -DBUILD_DIR='"$(BUILD)"'

$(BUILD)/redblue.so: $(call objects,$(CORE) $(EXT))
	$(CC) -shared $(CFLAGS) $(LDFLAGS) $^ -lm -o $@

$(BUILD)/tests: $(call objects,$(CORE) $(TESTS))
	$(CC) $(CFLAGS) $(LDFLAGS) $^ -lsqlite3 -lm -pthread -o $@

test: $(BUILD)/tests $(BUILD)/redblue.so
	$(BUILD)/tests $(ONLY)

clean:
	rm -rf $(BUILD)

-include $(wildcard $(BUILD)/obj/*/*.d $(BUILD)/obj/*/*/*.d)
