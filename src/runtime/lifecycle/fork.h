/* Holds every lock across fork, so that the child finds none taken and nothing half changed. */
#pragma once

void fork_start(void);
