/* Educator's page for training a screening or triage model on labelled recordings. */
#pragma once

#include "app/shell/workspace.h"

GtkWidget *tw_classifier_page_new(TwWorkspace *workspace);
