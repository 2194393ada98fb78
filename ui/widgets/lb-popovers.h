/* What GTK 4.8 gets wrong about drop-downs and menus, which costs the click after a choice. */
#pragma once

/* From now on no popover scrolls the form beneath it, or takes a click once it has closed. */
void lb_popovers_mend(void);
