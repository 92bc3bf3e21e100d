/* What the build knows. scripts/describe-build writes the definitions. */
#pragma once

extern const char build_version[], build_revision[], build_flags[];

/* NAME_command for each file harness/commands/NAME.c, and then NULL. */
extern const struct command *const build_commands[];
