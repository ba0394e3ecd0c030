#include "cli/results/junit.h"

#include "cli/complain.h"
#include "cli/results/verdict_line.h"

#include <dlfcn.h>
#include <libxml/tree.h>
#include <string.h>

#define LIBRARY (LIBXML_VERSION < 21400 ? "libxml2.so.2" : "libxml2.so.16")
#define XML(function) ((__typeof__(function) *)dlsym(library, #function))

static void *library;

void junit_prepare(void)
{
    library = dlopen(LIBRARY, RTLD_LAZY | RTLD_LOCAL);
    if (library == NULL)
        give_up(STATUS_CANNOT_RUN, _("--junit needs the package libxml2: %s"), dlerror());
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

static void set_totals(xmlNode *element, const json_t *verdicts)
{
    double failures = 0, seconds = 0;
    for (size_t i = 0; i < json_array_size(verdicts); i++) {
        failures += !verdict_is(json_array_get(verdicts, i), "passed");
        seconds += json_number_value(json_object_get(json_array_get(verdicts, i), "seconds"));
    }
    set_number(element, "tests", 0, (double)json_array_size(verdicts));
    set_number(element, "failures", 0, failures);
    set_number(element, "errors", 0, 0);
    set_number(element, "time", 3, seconds);
}

static void add_case(xmlNode *parent, const char *suite, const json_t *verdict)
{
    xmlNode *element = add_element(parent, "testcase", NULL);
    const char *output = finding_string(verdict, "output");
    set_text(element, "name", finding_string(verdict, "test"));
    set_text(element, "classname", suite);
    set_number(element, "time", 3, json_number_value(json_object_get(verdict, "seconds")));
    if (!verdict_is(verdict, "passed"))
        set_text(add_element(element, "failure", output), "message",
                 finding_string(verdict, "reason"));
    else if (output[0] != '\0')
        add_element(element, "system-out", output);
}

/* Of the verdicts from `*next` on that belong to one submission. */
static void add_suite(xmlNode *root, const char *program, const json_t *verdicts, size_t *next)
{
    const char *submission = finding_string(json_array_get(verdicts, *next), "submission");
    const char *name = submission[0] != '\0' ? submission : program;
    xmlNode *element = add_element(root, "testsuite", NULL);
    json_t *own = json_array();
    for (json_t *verdict; (verdict = json_array_get(verdicts, *next)) != NULL &&
                          strcmp(finding_string(verdict, "submission"), submission) == 0;
         ++*next) {
        json_array_append(own, verdict);
        add_case(element, name, verdict);
    }
    set_text(element, "name", name);
    set_totals(element, own);
    json_decref(own);
}

bool junit_write(FILE *file, const char *suite, const json_t *verdicts)
{
    xmlDoc *document = XML(xmlNewDoc)((const xmlChar *)"1.0");
    xmlNode *root = XML(xmlNewDocNode)(document, NULL, (const xmlChar *)"testsuites", NULL);
    XML(xmlDocSetRootElement)(document, root);
    set_totals(root, verdicts);
    size_t next = 0;
    do
        add_suite(root, suite, verdicts, &next);
    while (next < json_array_size(verdicts));
    xmlOutputBuffer *buffer = XML(xmlOutputBufferCreateFile)(file, NULL);
    bool written = XML(xmlSaveFormatFileTo)(buffer, document, "UTF-8", 1) >= 0;
    XML(xmlFreeDoc)(document);
    return written;
}
