/* The conversation with the runtime, on standard input. If that breaks, the explainer ends. */
#pragma once

#include "protocol/conversation.h"

/* Its pointers are addresses in the program. */
extern struct question question;

/* False if what comes is no question of this build's runtime. */
bool runtime_receive_question(void);

void runtime_ask(enum request_type type, uint64_t about, void *reply, size_t size);
void runtime_send(enum request_type type, uint64_t about, const void *bytes, size_t size);

/* For a reply that has a second part. */
void runtime_receive(void *bytes, size_t size);
