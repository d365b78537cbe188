package dev.shortlist.cli.demo;

import dev.shortlist.cli.local.LocalDeployment;
import dev.shortlist.common.StopSignal;
import dev.shortlist.job.JobOptions;
import dev.shortlist.server.Access;
import dev.shortlist.server.Service;
import dev.shortlist.server.kafka.Brokers;
import dev.shortlist.server.kafka.TopicReader;
import dev.shortlist.server.kafka.TopicWriter;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.apache.flink.util.FileUtils;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code shortlist demo}: runs the {@link Demo} on a deployment in a scratch folder. */
@Command(
    name = "demo",
    description = {
      "See Shortlist learn, through a real broker and Flink job.",
      "Streams simulated rewards through a scratch deployment, shows the sets and what they earn, and cleans up."
    })
public final class DemoCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Option(names = "--seed", paramLabel = "N", description = "Seed of the simulation. Default: 0.")
  private long seed;

  @Option(
      names = "--serve",
      description =
          "Keep running with simulated shoppers, and show them in the console against a hold-out.")
  private boolean serve;

  @Option(
      names = "--http-port",
      paramLabel = "PORT",
      description = "The page's port, which implies --serve. Default: any free one.")
  private @Nullable Integer httpPort;

  @Override
  public Integer call() throws Exception {
    PrintWriter out = spec.commandLine().getOut();
    out.println("Starting a Kafka broker and the Flink job on this machine ...");
    out.flush();
    var job = new JobOptions();
    try (StopSignal stop = StopSignal.install()) {
      Path scratch = Files.createTempDirectory("shortlist-demo-");
      try (Service http =
              (serve || httpPort != null)
                  ? new Service(Access.loopback(), httpPort == null ? 0 : httpPort)
                  : null;
          var local = LocalDeployment.start(new LocalDeployment.Site(scratch, 0, 0, 1), job, stop);
          var events = TopicWriter.open(new Brokers(local.bootstrapServers()), job.eventsTopic());
          var decisions =
              TopicReader.open(new Brokers(local.bootstrapServers()), job.decisionsTopic())) {
        var demo = new Demo(local, events, decisions, stop);
        if (http != null) {
          local.serve(http, job, stop, spec.commandLine().getErr());
          demo.keepShopping(seed, http, out);
        }
        demo.run(seed, out);
      } finally {
        FileUtils.deleteDirectory(scratch.toFile());
      }
    }
    out.println();
    out.println(
        "Done, and nothing is left behind. For your own events, see 'shortlist local --help'.");
    return ExitCode.OK;
  }
}
