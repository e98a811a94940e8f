/**
 * JUnit support for code that uses Throughline. It finds leaked scopes, runs a test under an id,
 * and holds the contract that every carrier must pass.
 */
@NullMarked
package dev.throughline.testing;

import org.jspecify.annotations.NullMarked;
