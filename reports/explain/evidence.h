/* The tables behind the conclusion of one run. */
#pragma once

#include "reports/explain/explanation.h"

void add_evidence(struct page *page, const struct explanation *explanation);
