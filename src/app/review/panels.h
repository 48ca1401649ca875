/* The panels of Review's side pane, in the order of their buttons. */
#pragma once

#include "app/review/document.h"
#include "app/traces/trace-view.h"

/* A panel has one of the two constructors. */
typedef struct {
    const char *name;
    const char *title; /* one short word, marked with N_() */
    const char *icon;
    GtkWidget *(*for_document)(TwDocument *document);
    GtkWidget *(*for_traces)(TwTraceView *traces);
} TwPanel;

/* Ends with a panel whose name is NULL. */
extern const TwPanel tw_review_panels[];
