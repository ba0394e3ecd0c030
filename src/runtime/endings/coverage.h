/* A program built with --coverage saves its counts from a destructor, which a death skips. */
#pragma once

/* Saves them now, once. It calls malloc, so hold no lock. */
void coverage_save(void);
