package dev.shortlist.cli.deploy;

import java.io.StringWriter;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.core.Appender;
import org.apache.logging.log4j.core.Logger;
import org.apache.logging.log4j.core.appender.WriterAppender;
import org.apache.logging.log4j.core.config.Configurator;

/** The warnings and errors that a class logs in this process, until this is closed. */
final class LogLines implements AutoCloseable {
  private final StringWriter text = new StringWriter();
  private final Appender appender =
      WriterAppender.newBuilder().setName("lines").setTarget(text).build();
  private final Logger logger;

  LogLines(Class<?> source) {
    Configurator.setLevel(source.getName(), Level.WARN);
    logger = (Logger) LogManager.getLogger(source.getName());
    appender.start();
    logger.get().addAppender(appender, Level.WARN, null);
  }

  String text() {
    return text.toString();
  }

  @Override
  public void close() {
    logger.get().removeAppender(appender.getName());
  }
}
