#include "cli/results/junit.h"

#include "cli/complain.h"

#include <dlfcn.h>
#include <libxml/tree.h>

#define LIBRARY (LIBXML_VERSION < 21400 ? "libxml2.so.2" : "libxml2.so.16")
#define XML(function) ((__typeof__(function) *)dlsym(library, #function))

static void *library;

void junit_prepare(void)
{
    library = dlopen(LIBRARY, RTLD_LAZY | RTLD_LOCAL);
    if (library == NULL)
        give_up(STATUS_CANNOT_RUN, "--junit needs the package libxml2: %s", dlerror());
}

static xmlNode *add_element(xmlNode *parent, const char *name, const char *text)
{
    return XML(xmlNewTextChild)(parent, NULL, (const xmlChar *)name, (const xmlChar *)text);
}

static void set_text(xmlNode *element, const char *name, const char *text)
{
    XML(xmlNewProp)(element, (const xmlChar *)name, (const xmlChar *)text);
}

static void set_number(xmlNode *element, const char *name, int decimals, double number)
{
    char text[32];
    snprintf(text, sizeof text, "%.*f", decimals, number);
    set_text(element, name, text);
}

static void set_totals(xmlNode *element, const struct result *results, size_t count)
{
    double failures = 0, seconds = 0;
    for (size_t i = 0; i < count; i++) {
        failures += !results[i].passed;
        seconds += results[i].seconds;
    }
    set_number(element, "tests", 0, (double)count);
    set_number(element, "failures", 0, failures);
    set_number(element, "errors", 0, 0);
    set_number(element, "time", 3, seconds);
}

static void add_case(xmlNode *parent, const char *suite, const struct result *result)
{
    xmlNode *element = add_element(parent, "testcase", NULL);
    set_text(element, "name", result->name);
    set_text(element, "classname", suite);
    set_number(element, "time", 3, result->seconds);
    if (!result->passed)
        set_text(add_element(element, "failure", result->output), "message", result->reason);
    else if (result->output[0] != '\0')
        add_element(element, "system-out", result->output);
}

bool junit_write(FILE *file, const char *suite, const struct result *results, size_t count)
{
    xmlDoc *document = XML(xmlNewDoc)((const xmlChar *)"1.0");
    xmlNode *root = XML(xmlNewDocNode)(document, NULL, (const xmlChar *)"testsuites", NULL);
    XML(xmlDocSetRootElement)(document, root);
    set_totals(root, results, count);
    xmlNode *element = add_element(root, "testsuite", NULL);
    set_text(element, "name", suite);
    set_totals(element, results, count);
    for (size_t i = 0; i < count; i++)
        add_case(element, suite, &results[i]);
    xmlOutputBuffer *buffer = XML(xmlOutputBufferCreateFile)(file, NULL);
    bool written = XML(xmlSaveFormatFileTo)(buffer, document, "UTF-8", 1) >= 0;
    XML(xmlFreeDoc)(document);
    return written;
}
