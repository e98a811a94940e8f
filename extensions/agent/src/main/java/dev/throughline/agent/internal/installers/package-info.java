/**
 * Puts an adapter on a library's object, unless the application has done so. Each class is loaded
 * anew beside that library, and is called by name.
 */
@NullMarked
package dev.throughline.agent.internal.installers;

import org.jspecify.annotations.NullMarked;
