package dev.shortlist.common;

import dev.shortlist.codec.Text;
import java.io.IOException;
import java.io.StringReader;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;
import java.util.SortedMap;
import java.util.TreeMap;

/** A Java properties file in UTF-8. It may hold secrets, so no message quotes a value. */
public final class PropertiesFile {
  private static final String BYTE_ORDER_MARK = "\uFEFF";

  private PropertiesFile() {}

  /**
   * Reads the file. Values lose the spaces around them, as they would in Kafka.
   *
   * @throws IllegalArgumentException with what is wrong, worded to follow the file's name
   */
  public static SortedMap<String, String> read(Path file) {
    SortedMap<String, String> entries = new TreeMap<>();
    Properties parser =
        new Properties() {
          private static final long serialVersionUID = 1;

          @Override
          public synchronized Object put(Object key, Object value) {
            if (entries.put(key.toString(), value.toString().strip()) != null) {
              throw new IllegalArgumentException(
                  nameOf(key.toString(), value.toString()) + " is there twice; keep one");
            }
            return value;
          }
        };
    try {
      String text = Files.readString(file);
      parser.load(new StringReader(text.startsWith(BYTE_ORDER_MARK) ? text.substring(1) : text));
      return entries;
    } catch (CharacterCodingException e) {
      throw new IllegalArgumentException("not UTF-8; save it in that encoding", e);
    } catch (IOException e) {
      throw new UnreadableFileException(e);
    }
  }

  /** Names an entry of a file. One with no value may be the stray end of a password. */
  public static String nameOf(String key, String value) {
    return value.isEmpty() || value.equals("=") ? "a line with no value" : Text.quote(key);
  }
}
