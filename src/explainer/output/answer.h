/* Answers the library's question. */
#pragma once

void answer_question(void);
