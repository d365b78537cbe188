package dev.shortlist.importers;

import picocli.CommandLine.Command;

/** Prints the events that a user's own file stands for. */
@Command(
    name = "import",
    description = {
      "Turns a file of ratings, clicks, edges or requests into events.",
      "They go to standard output as JSON Lines, a configure first, to pipe into evaluate, replay or send."
    },
    synopsisSubcommandLabel = "KIND",
    commandListHeading = "Kinds:%n",
    subcommands = {
      RatingsImporter.class,
      ClicksImporter.class,
      EdgesImporter.class,
      RequestsImporter.class
    })
public final class ImportCommand {}
