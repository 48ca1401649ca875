/* Checks the files that a command is about to write, before it does any work. */
#pragma once

#include "cli/command.h"

/* The options --out, --csv and --pdf name outputs, as may the last argument; every other file is an input.
 * Refuses an output that would replace an input, a recording or someone's study, or that cannot be written.
 */
gboolean tw_outputs_check(const TwCommand *command, const TwCall *call, GError **error);
