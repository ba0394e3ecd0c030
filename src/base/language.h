/* Chooses the language of messages. Nothing here allocates. */
#pragma once

/* As in the name of a file in po/: "fr". English is "en", and needs no file. */
struct language_code {
    char text[8];
};

/* `option` is the value of the option lang. If that is auto, the first language that we have is
 * taken from LANGUAGE, and then from the first of LC_ALL, LC_MESSAGES and LANG that is set. */
struct language_code language_choose(int option);
