package dev.shortlist.tenant.internal.catalogue;

import dev.shortlist.codec.InvalidRecordException;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Items to drop, and items to put after that.
 *
 * @param groups for each item to put, the name of its group if one was given
 * @param attributes for each item to put, as {@link Attributes#encode} gives them
 */
public record Edit(Ids drop, Ids put, List<@Nullable String> groups, List<byte[]> attributes) {
  /**
   * Edits a catalogue, or refuses and changes nothing.
   *
   * @param mostItems what a listed catalogue may hold. An open one forgets items instead. With 0,
   *     no item may come or go.
   * @return the numbers of the dropped items that were available
   */
  public int[] applyTo(Catalogue catalogue, int mostItems) {
    Ids ids = catalogue.ids();
    int[] dropped = Arrays.stream(ids.find(drop)).filter(item -> item != Ids.ABSENT).toArray();
    int items = ids.liveSize() - dropped.length;
    int idBytes = ids.liveBytes() - Arrays.stream(dropped).map(ids::length).sum();
    long attributeBytes =
        catalogue.attributes().bytes()
            - Arrays.stream(dropped).map(catalogue.attributes()::bytesOf).sum();
    int[] known = ids.find(put);
    int[] droppedFirst = drop.find(put);
    int[] groupOf = new int[known.length];
    IntArrayList lengths = new IntArrayList();
    for (int i = 0; i < known.length; i++) {
      known[i] = droppedFirst[i] == Ids.ABSENT ? known[i] : Ids.ABSENT;
      groupOf[i] = groupOf(catalogue, i, known[i]);
      attributeBytes += attributes.get(i).length - catalogue.attributes().bytesOf(known[i]);
      if (known[i] == Ids.ABSENT) {
        lengths.add(put.escapedLength(i));
        idBytes += put.length(i);
      }
    }
    if ((dropped.length > 0 || !lengths.isEmpty()) && mostItems == 0) {
      throw new InvalidRecordException(
          "catalogue",
          "adds or drops an item, which forest, slots and liraoco do not allow; send a configure with the new items");
    }
    if (!catalogue.constraint().isOpen()
        && !lengths.isEmpty()
        && (items + lengths.size() > mostItems || idBytes > Catalogue.MAX_ID_BYTES_IN_ALL)) {
      throw new InvalidRecordException(
          "catalogue.put",
          "would bring the catalogue past " + mostItems + " items, or 24 MiB of ids; drop some");
    }
    if (attributeBytes > Attributes.MAX_BYTES) {
      throw new InvalidRecordException(
          "catalogue.put",
          "would bring all attributes past 32 MiB; give fewer or shorter ones, or drop items");
    }
    if (!lengths.isEmpty()) {
      catalogue.budget().check("catalogue.put", ids, lengths, dropped);
    }
    int[] withdrawn = Arrays.stream(dropped).filter(catalogue.matroid()::isAvailable).toArray();
    catalogue.drop(drop);
    for (int i = 0; i < known.length; i++) {
      catalogue
          .attributes()
          .put(
              known[i] == Ids.ABSENT ? catalogue.add(put, i, groupOf[i]) : known[i],
              attributes.get(i));
    }
    return withdrawn;
  }

  /**
   * Does as {@link #applyTo} for an evaluation, which reads no attributes and limits no catalogue.
   */
  public int[] applyToItems(Catalogue catalogue) {
    return new Edit(drop, put, groups, Collections.nCopies(put.size(), new byte[0]))
        .applyTo(catalogue, Integer.MAX_VALUE);
  }

  private int groupOf(Catalogue catalogue, int entry, int known) {
    String name = groups.get(entry);
    if (known != Ids.ABSENT && name == null) {
      return catalogue.matroid().groupOf(known);
    }
    String field = "catalogue.put[" + entry + "].group";
    int group = catalogue.constraint().groupOfPut(field, put, entry, name);
    if (known != Ids.ABSENT && group != catalogue.matroid().groupOf(known)) {
      throw new InvalidRecordException(
          field,
          "is not the group that the item is in; to move it, drop it in the same event, or send a configure");
    }
    return group;
  }
}
