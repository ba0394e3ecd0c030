/* Answers the runtime's question. */
#pragma once

void answer_question(void);
