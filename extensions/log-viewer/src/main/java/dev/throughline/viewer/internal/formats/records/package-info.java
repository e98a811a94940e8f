/**
 * Cuts JSON documents and CSV exports into records, one for each event. The tables of envelopes and
 * of key spellings live here.
 */
@NullMarked
package dev.throughline.viewer.internal.formats.records;

import org.jspecify.annotations.NullMarked;
