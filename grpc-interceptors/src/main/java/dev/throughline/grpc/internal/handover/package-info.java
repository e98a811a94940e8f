/** How a call keeps the id that another server of ours gave it, as a servlet container does. */
@NullMarked
package dev.throughline.grpc.internal.handover;

import org.jspecify.annotations.NullMarked;
