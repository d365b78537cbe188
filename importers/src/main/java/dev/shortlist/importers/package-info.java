/** Turns users' own files of ratings, clicks, edges and requests into events. */
@NullMarked
package dev.shortlist.importers;

import org.jspecify.annotations.NullMarked;
