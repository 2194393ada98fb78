/* Streams one XML file of a zip archive through callbacks, within the limit on unpacked size. */
#pragma once

#include "base/lb-error.h"

/* Names come without their namespace prefix. Setting `error` stops the parse. */
typedef struct {
    void (*open)(const char *element, const char **names, const char **values, void *data,
                 GError **error);
    void (*text)(const char *text, size_t length, void *data, GError **error);
    void (*close)(const char *element, void *data, GError **error);
} LbXmlHandler;

/* A member that the archive lacks is not an error, and calls nothing. */
LB_MUST_CHECK bool lb_zip_xml_read(const GString *archive, const char *member,
                                   const LbXmlHandler *handler, void *data, GError **error);

/* Whether a short word occurs in the member, which is far quicker to tell than parsing it. What
 * cannot be unpacked mentions nothing; lb_zip_xml_read() says why. */
bool lb_zip_xml_mentions(const GString *archive, const char *member, const char *word);

/* Checks that the archive unpacks, and that each XML file in it is well formed to its end. */
LB_MUST_CHECK bool lb_zip_xml_check(const GString *archive, GError **error);

/* The attribute whose name, without a prefix, is `wanted`; or "". */
const char *lb_xml_attribute(const char **names, const char **values, const char *wanted);
