# make wasm           build/wasm/: SQLite with redblue, and SQLite's JavaScript API
# make playground     build/playground/: a page that plans in the browser
# make sqlite-source  on Debian 12, fetch the source that both need, unless you give SQLITE_SOURCE

.PHONY: wasm playground sqlite-source have-emscripten have-sqlite-source have-npm

WEB = ext/packages/web
WEB_BUILD = $(BUILD)/web
SQLITE_SOURCE ?= $(BUILD)/sqlite-source

# Debian's emcc looks for its Node modules here, where only Debian's own Node would find them.
WITH_EMCC = NODE_PATH=/usr/share/nodejs

# ---- What must be there -------------------------------------------------------------------------

need = command -v $(1) >/dev/null || $(call missing,$(1),sudo apt-get install $(2))

have-emscripten: have-compiler
	@$(call need,emcc,emscripten wabt tcl)
	@$(call need,wasm-strip,wabt tcl)
	@$(call need,tclsh,tcl)

have-npm:
	@$(call need,npm,npm)

# The rules below set variables of ext/wasm/GNUmakefile, which differ from release to release.
have-sqlite-source:
	@grep -qs '^3\.40\.' "$(SQLITE_SOURCE)/VERSION" || { printf '%s\n' >&2 \
	  "Cannot find the full source of SQLite 3.40 in $(SQLITE_SOURCE). On Debian 12:" '' \
	  '    make sqlite-source' '' \
	  'Elsewhere, unpack sqlite-src-3400100.zip from sqlite.org, and add SQLITE_SOURCE=folder.'; \
	  exit 1; }

# With lists of its own, so that it needs no root and no deb-src line in the machine's settings.
SOURCE_APT = apt-get -qq -o Dir::Etc::SourceList="$$PWD/sources.list" -o Dir::Etc::SourceParts=/dev/null \
  -o Dir::State::Lists="$$PWD/lists" -o Dir::Cache="$$PWD" -o APT::Sandbox::User="$$(id -un)"

sqlite-source:
	rm -rf $(WEB_BUILD)/apt $(BUILD)/sqlite-source
	mkdir -p $(WEB_BUILD)/apt/lists/partial
	@cd $(WEB_BUILD)/apt && \
	  apt-get indextargets --format 'deb-src $$(REPO_URI) bookworm main' 'Codename: bookworm' \
	    'Origin: Debian' | sort -u > sources.list && \
	  $(SOURCE_APT) update && $(SOURCE_APT) source sqlite3 >/dev/null
	mv $(WEB_BUILD)/apt/sqlite3-3.*/ $(BUILD)/sqlite-source
	rm -rf $(WEB_BUILD)/apt

# ---- SQLite with redblue ------------------------------------------------------------------------

wasm: $(BUILD)/wasm/sqlite3.js

WASM_SQLITE = $(WEB_BUILD)/sqlite
WASM_OBJECTS = $(addprefix $(WEB_BUILD)/,sqlite3.o redblue.o register.o)
WASM_COMPILE = $(WITH_EMCC) emcc -I$(WASM_SQLITE) -c

# SQLite builds inside its own tree, so it gets a copy.
$(WASM_SQLITE)/sqlite3.c: | have-emscripten have-sqlite-source
	@rm -rf $(@D) && mkdir -p $(@D) && echo "  TCL $@"
	@cp -R "$(SQLITE_SOURCE)/." $(@D)
	@cd $(@D) && { sh configure --disable-tcl && $(MAKE) sqlite3.c; } >make.log 2>&1 || \
	  { tail make.log; exit 1; }

$(WEB_BUILD)/sqlite3.o: $(WASM_SQLITE)/sqlite3.c
	@echo "  EMCC $@"
	@$(WASM_COMPILE) -Os -DSQLITE_EXTRA_INIT=redblue_register -DSQLITE_ENABLE_MATH_FUNCTIONS \
	  $(WASM_SQLITE)/ext/wasm/api/sqlite3-wasm.c -o $@

$(WEB_BUILD)/redblue.o: $(BUILD)/amalgamation/redblue.c
$(WEB_BUILD)/register.o: $(WEB)/register.c
$(WEB_BUILD)/redblue.o $(WEB_BUILD)/register.o: | $(WASM_SQLITE)/sqlite3.c
	@echo "  EMCC $@"
	@$(WASM_COMPILE) -O2 -std=c11 -ffp-contract=off -fno-math-errno -DSQLITE_CORE -Iext $^ -o $@

# SQLite's makefile links the objects with its JavaScript, with two changes. It is handed the memory,
# which Emscripten 3.1.6 does not export. And its own loader is left out, for that would override a
# caller's locateFile and instantiateWasm.
$(BUILD)/wasm/sqlite3.js: $(WASM_OBJECTS)
	@mkdir -p $(@D) && echo "  LD $@"
	@cd $(WASM_SQLITE)/ext/wasm && rm -f jswasm/* && \
	  echo 'Module["wasmMemory"] = wasmMemory;' > memory.js && \
	  $(WITH_EMCC) $(MAKE) jswasm/sqlite3.js emcc_opt=-O2 sqlite3-wasm.c='$(addprefix ../../../,$(^F))' \
	    emcc.flags=--post-js=memory.js pre-post-sqlite3.flags= >make.log 2>&1 || \
	  { tail make.log; exit 1; }
	@cp $(addprefix $(WASM_SQLITE)/ext/wasm/,jswasm/sqlite3.wasm api/sqlite3-opfs-async-proxy.js \
	  jswasm/sqlite3.js) $(@D)

# ---- The playground -----------------------------------------------------------------------------

playground: $(BUILD)/playground/page.js
	@echo "Open $(BUILD)/playground/index.html in a browser."

$(WEB)/node_modules/.installed: $(WEB)/package.json | have-npm
	cd $(WEB) && npm install --silent --omit=dev --ignore-scripts --no-package-lock --no-audit --no-fund
	@touch $@

BUNDLE = $(WEB)/node_modules/.bin/esbuild --bundle --log-level=warning

# One script holds the worker, SQLite and the sample. So the page fetches nothing, and opens from disk.
$(BUILD)/playground/page.js: $(WEB)/node_modules/.installed $(BUILD)/wasm/sqlite3.js sql/county.gpkg \
  $(wildcard $(WEB)/playground/*)
	@mkdir -p $(@D) && echo "  BUNDLE $@"
	@cp $(WEB)/playground/index.html $(WEB)/playground/style.css $(@D)
	@cp $(WEB)/node_modules/papaparse/LICENSE $(@D)/papaparse-LICENSE.txt
	@cp $(BUILD)/wasm/sqlite3.wasm sql/county.gpkg $(WEB_BUILD)
	@{ cat $(BUILD)/wasm/sqlite3.js && $(BUNDLE) $(WEB)/playground/worker.js; } > $(WEB_BUILD)/worker.txt
	@$(BUNDLE) $(WEB)/playground/page.js --alias:built="$$(cd $(WEB_BUILD) && pwd)" \
	  --loader:.wasm=binary --loader:.gpkg=binary --outfile=$@
