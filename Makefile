# make          build build/precsweep          make study    the Kalinowski study
# make test     the tests                      make lint     format, static and type checks
# make install  under PREFIX and DESTDIR       make dist     a source tarball
# "study" and "test" first install missing packages. Further targets are in mk/.

VERSION := 0.1.0
BUILD ?= build
PREFIX ?= /usr/local
CFLAGS ?= -O2 -g

PROGRAM := $(BUILD)/precsweep
LIBRARY := $(BUILD)/libprecsweep.a
FOLDERS := base precision kernels cases harness reports
# These two targets must be able to install packages before anything is compiled.
SUBMAKE_FLAGS = --no-print-directory $(if $(findstring -j,$(MAKEFLAGS)),,-j$(shell nproc))

.PHONY: all study
.DELETE_ON_ERROR:
all: $(PROGRAM)

include mk/compile.mk
include $(filter-out mk/compile.mk,$(sort $(wildcard mk/*.mk)))

STUDY_PRECISIONS := float,double,long-double,quad,mpfr:128,mpfr:256
STUDY_MODELS := univac-single,univac-double,cdc-single,vax-f,vax-d,vax-g
study:
	@scripts/install-packages build
	@$(MAKE) $(SUBMAKE_FLAGS) all
	@$(PROGRAM) run plate --precision $(STUDY_PRECISIONS),$(STUDY_MODELS) --repeat 3 \
	    --label kalinowski --db $(BUILD)/study.db

.PHONY: clean
clean:
	rm -rf $(BUILD)
