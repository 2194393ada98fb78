/* The Fixture page: chooses, edits and checks the fixture. */
#pragma once

#include "lb-session.h"
#include "lb-widgets.h"

#define LB_TYPE_FIXTURE_PAGE (lb_fixture_page_get_type())
G_DECLARE_FINAL_TYPE(LbFixturePage, lb_fixture_page, LB, FIXTURE_PAGE, AdwBin)

GtkWidget *lb_fixture_page_new(LbStation *station, LbSession *session);
