# make               build/redblue.so (.dylib on macOS, .dll on Windows)
# make demo          plan the US airports and a county by road, and draw both
# make pictures      draw the manual's pictures anew, from the demo and the guide
# make test          every test; ONLY=word picks those with the word in their file or name
# make install       into PREFIX, under DESTDIR; make uninstall undoes it
# make amalgamation  the extension as one .c and one .h
# make dist          the source archive, which pip can install
# make wheel         the Python package
# make npm           the Node package
#
# ext/packages/web/web.mk adds wasm and playground, and tests/checks.mk lint, sanitize, fuzz and bench.

BUILD ?= build
PREFIX ?= /usr/local
CFLAGS ?= -O3 -g
SQLITE_LIBS ?= -lsqlite3
export SQLITE3 ?= sqlite3
STRIP ?= strip
# Debian's Python can load extensions and sees Debian's packages.
PYTHON ?= $(firstword $(wildcard /usr/bin/python3) python3)
MAKEFLAGS += --no-print-directory

VERSION := $(shell sed -n 's/.*define REDBLUE_VERSION "\(.*\)"/\1/p' core/redblue.h)
WARNINGS = -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes \
  -Wmissing-prototypes -Wvla -Wformat=2 -Wundef
# No fused multiply-add, so that every CPU gives the same answers.
REQUIRED = -std=c11 -ffp-contract=off -fno-math-errno -fPIC -fvisibility=hidden -Icore
TEST_FLAGS = -Itests/support -Iext -D_POSIX_C_SOURCE=200809L -DBUILD_DIR='"$(BUILD)"'
COMPILE = $(CC) $(REQUIRED) $(WARNINGS) $(CPPFLAGS) $(CFLAGS)

TARGET := $(shell $(CC) -dumpmachine 2>/dev/null)
ifneq ($(findstring darwin,$(TARGET)),)
  EXTENSION = $(BUILD)/redblue.dylib
else ifneq ($(findstring mingw,$(TARGET))$(findstring windows,$(TARGET)),)
  EXTENSION = $(BUILD)/redblue.dll
  # mingw-w64's own isinf and isnan set this warning off.
  WARNINGS += -Wno-float-conversion
  # Thread storage needs libgcc there, and the DLL should need no other beside it.
  SHARED_FLAGS = -static-libgcc
else
  EXTENSION = $(BUILD)/redblue.so
endif

CORE = $(sort $(wildcard core/*.c core/*/*.c core/*/*/*.c))
EXT = $(sort $(wildcard ext/*.c ext/*/*.c))
HEADERS = $(sort $(wildcard core/*.h core/*/*.h core/*/*/*.h ext/*.h ext/*/*.h))
PUBLIC_HEADERS = core/redblue.h ext/redblue_sqlite.h
TESTS = $(sort $(wildcard tests/support/*.c tests/core/*.c tests/sql/*.c))
objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(1))

.PHONY: all static demo pictures test install uninstall amalgamation dist wheel npm clean
.PHONY: have-compiler have-shell
.DELETE_ON_ERROR:

# ---- Build --------------------------------------------------------------------------------------

all: $(EXTENSION)
static: $(BUILD)/libredblue.a

$(EXTENSION): $(call objects,$(CORE) $(EXT))
	@echo "  LD $@"
	@$(CC) -shared $(SHARED_FLAGS) $(CFLAGS) $(LDFLAGS) $^ -lm -o $@

$(BUILD)/libredblue.a: $(call objects,$(CORE)) $(EXT:%.c=$(BUILD)/static/%.o)
	@rm -f $@ && echo "  AR $@"
	@$(AR) rcs $@ $^

$(BUILD)/obj/%.o: %.c | have-compiler
	@mkdir -p $(@D) && echo "  CC $<"
	@$(COMPILE) -MMD -MP -c $< -o $@

# With SQLITE_CORE the extension calls SQLite directly, not through the table that a loader passes.
$(BUILD)/static/%.o: %.c | have-compiler
	@mkdir -p $(@D) && echo "  CC $< (static)"
	@$(COMPILE) -DSQLITE_CORE -MMD -MP -c $< -o $@

clean:
	rm -rf $(BUILD)

-include $(wildcard $(foreach kind,obj static,$(addprefix $(BUILD)/$(kind)/*/,*.d */*.d */*/*.d)))

# ---- Run ----------------------------------------------------------------------------------------

demo: have-shell $(EXTENSION)
	@mkdir -p build
	$(SQLITE3) -bail -cmd '.load $(BUILD)/redblue' :memory: < sql/demo.sql

# The guide's own SQL draws its pictures. This runs it as far as the last of them.
pictures: have-shell $(EXTENSION)
	@mkdir -p build
	awk '/^```/ { in_sql = $$0 == "```sql"; next } in_sql { sql = sql $$0 "\n" } \
	  /^!\[/ { printf "%s", sql; sql = "" }' docs/guide.md | $(SQLITE3) -bail :memory: >/dev/null
	cp $(patsubst docs/guide/%,build/%,$(wildcard docs/guide/*.svg)) docs/guide

$(BUILD)/obj/tests/%.o: REQUIRED += $(TEST_FLAGS)

$(BUILD)/tests: $(call objects,$(CORE) $(TESTS))
	@echo "  LD $@"
	@$(CC) $(CFLAGS) $(LDFLAGS) $^ $(SQLITE_LIBS) -lm -pthread -o $@

# RUN is a command to run the tests under, such as an emulator.
test: have-shell $(BUILD)/tests $(EXTENSION)
	$(RUN) $(BUILD)/tests $(ONLY)

# ---- Tools that must be there -------------------------------------------------------------------

has = $(shell command -v $(1) 2>/dev/null)
INSTALL_LINE = $(strip \
  $(if $(call has,dnf),sudo dnf install gcc make sqlite sqlite-devel, \
  $(if $(call has,apk),sudo apk add build-base sqlite sqlite-dev, \
  $(if $(call has,pacman),sudo pacman -S base-devel sqlite, \
  $(if $(call has,xcode-select),xcode-select --install; brew install sqlite, \
  sudo apt-get install build-essential sqlite3 libsqlite3-dev)))))
missing = { printf '%s\n\n    %s\n\n' "Cannot find $(1). To install it:" \
  '$(or $(2),$(INSTALL_LINE))' >&2; exit 1; }

have-compiler:
	@$(CC) --version >/dev/null 2>&1 || $(call missing,a C compiler ($(CC)))
	@$(CC) $(CPPFLAGS) -E -include sqlite3ext.h -x c /dev/null >/dev/null 2>&1 || \
	  $(call missing,SQLite's header sqlite3ext.h)

have-shell:
	@$(SQLITE3) -version >/dev/null 2>&1 || $(call missing,SQLite's shell ($(SQLITE3)))

# ---- Ship ---------------------------------------------------------------------------------------

ROOT = $(DESTDIR)$(PREFIX)
FILL_VERSION = sed 's/@VERSION@/$(VERSION)/'

install: $(EXTENSION) $(BUILD)/libredblue.a
	install -d "$(ROOT)/lib/pkgconfig" "$(ROOT)/include"
	install -m 755 $(EXTENSION) "$(ROOT)/lib"
	install -m 644 $(BUILD)/libredblue.a "$(ROOT)/lib"
	install -m 644 $(PUBLIC_HEADERS) "$(ROOT)/include"
	{ echo "prefix=$(PREFIX)"; $(FILL_VERSION) ext/redblue.pc.in; } > $(BUILD)/redblue.pc
	install -m 644 $(BUILD)/redblue.pc "$(ROOT)/lib/pkgconfig"

uninstall:
	rm -f $(foreach file,$(notdir $(EXTENSION)) libredblue.a pkgconfig/redblue.pc,"$(ROOT)/lib/$(file)")
	rm -f $(foreach file,$(notdir $(PUBLIC_HEADERS)),"$(ROOT)/include/$(file)")

amalgamation: $(BUILD)/amalgamation/redblue.c $(BUILD)/amalgamation/redblue.h

$(BUILD)/amalgamation/redblue.h: ext/amalgamate.awk $(PUBLIC_HEADERS)
	@mkdir -p $(@D)
	awk -v version=$(VERSION) -f ext/amalgamate.awk $(PUBLIC_HEADERS) > $@

$(BUILD)/amalgamation/redblue.c: ext/amalgamate.awk $(HEADERS) $(CORE) $(EXT)
	@mkdir -p $(@D) && echo "  AWK $@"
	@awk -v version=$(VERSION) -f ext/amalgamate.awk $(CORE) $(EXT) > $@

DIST = redblue-$(VERSION)
SHIPPED = Makefile README.md core ext sql tests docs .ci .clang-format .clang-tidy .gitignore

# pyproject.toml and PKG-INFO make the archive a Python source distribution as well.
dist:
	rm -rf $(BUILD)/$(DIST)
	mkdir -p $(BUILD)/$(DIST)
	tar -cf - --exclude=node_modules --exclude=__pycache__ $(wildcard $(SHIPPED)) | \
	  tar -xf - -C $(BUILD)/$(DIST)
	sed -e '/^#/d' -e 's|"\."|"ext/packages/python"|' ext/packages/python/pyproject.toml \
	  > $(BUILD)/$(DIST)/pyproject.toml
	$(FILL_VERSION) ext/packages/python/METADATA.in > $(BUILD)/$(DIST)/PKG-INFO
	tar -czf $(BUILD)/$(DIST).tar.gz -C $(BUILD) $(DIST)
	rm -rf $(BUILD)/$(DIST)

# The packages are for the platform that builds them, and leave out the debugging information.
STRIPPED = $(BUILD)/stripped/$(notdir $(EXTENSION))

$(STRIPPED): $(EXTENSION)
	@mkdir -p $(@D)
	$(STRIP) -S -o $@ $<

wheel: $(STRIPPED)
	rm -f $(BUILD)/redblue-*.whl
	"$(PYTHON)" ext/packages/python/backend.py $(VERSION) $< $(BUILD)

npm: $(STRIPPED) $(BUILD)/amalgamation/redblue.c
	rm -rf $(BUILD)/npm $(BUILD)/redblue-*.tgz
	cp -R ext/packages/node $(BUILD)/npm
	$(FILL_VERSION) ext/packages/node/package.json > $(BUILD)/npm/package.json
	lib=$(BUILD)/npm/lib/$$(node -p 'require("./ext/packages/node/binary.cjs").platformName()') && \
	  mkdir -p $$lib $(BUILD)/npm/src && cp $(STRIPPED) $$lib
	cp $(BUILD)/amalgamation/redblue.c $(BUILD)/npm/src
	cd $(BUILD)/npm && npm pack --silent --pack-destination ..

include ext/packages/web/web.mk tests/checks.mk
