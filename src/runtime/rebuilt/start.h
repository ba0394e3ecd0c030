/* Switches on the checks of rebuilt code. */
#pragma once

/* Call it before any rebuilt code runs, and again for each module of it that is loaded. The first
 * call takes the world. If the shadow cannot be had, it says so and ends the process. */
void rebuilt_start(void);
