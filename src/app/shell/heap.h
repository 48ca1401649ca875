#pragma once

/* GTK allocates window-sized images for every frame, and faulting one in page by page takes longer than
 * drawing it. So the heap keeps what is freed, and starts with room for them in huge pages. */
void tw_make_room_for_images(void);
