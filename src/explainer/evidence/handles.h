/* Blocks that a library function returns and that free is not for, as a FILE or a DIR. */
#pragma once

#include "explainer/evidence/diagnosis.h"

struct handle {
    const char *makers;   /* with spaces between */
    const char *releaser; /* the function to call; NULL if it is not known */
    bool is_opened;       /* and closed, as a file is */
};

/* What the diagnosis's block is, by the calls that made and released it. NULL for a plain block. */
const struct handle *handle_of(const struct diagnosis *diagnosis);

/* The same, but NULL unless it is a file or a directory, and the finding is about its closing. */
const struct handle *handle_opened(const struct diagnosis *diagnosis);

bool handle_is_directory(const struct handle *handle);
