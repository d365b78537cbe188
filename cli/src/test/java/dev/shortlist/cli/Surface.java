package dev.shortlist.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.shortlist.job.ShortlistJob;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** What the build on the class path offers to code and to scripts, one fact to a line. */
final class Surface {
  /** Marks a method that a user's implementation of a type has to have. */
  static final String DEMANDS = " demands ";

  /** Marks a type that users can implement or extend. */
  static final String OPEN = " is open";

  // The count of arguments that stands for any number of them.
  private static final int MANY = 4;

  /** The packages that docs/upgrading.md leaves free to change. */
  private static final Pattern NO_API =
      Pattern.compile("/internal/|^dev/shortlist/(common|server|importers)/");

  private Surface() {}

  /** Writes the lists into the folder that comes first, for the jars that follow. */
  public static void main(String[] args) throws Exception {
    Set<String> api = new TreeSet<>();
    for (String path : List.of(args).subList(1, args.length)) {
      try (JarFile jar = new JarFile(path)) {
        jar.stream()
            .map(JarEntry::getName)
            .filter(name -> name.endsWith(".class") && !NO_API.matcher(name).find())
            .map(name -> name.replace(".class", "").replace('/', '.'))
            .forEach(type -> api.addAll(api(type, Surface::isOurs)));
      }
    }
    Files.write(Path.of(args[0], "api.txt"), api);
    Files.write(Path.of(args[0], "commands.txt"), commands());
  }

  /** Returns the facts of a type and of its wanted members; none if it is absent or hidden. */
  static Set<String> api(String name, Predicate<Member> wanted) {
    Class<?> type;
    try {
      type = Class.forName(name, false, Surface.class.getClassLoader());
    } catch (ClassNotFoundException e) {
      return Set.of();
    }
    if (!isVisible(type)) {
      return Set.of();
    }
    Set<String> facts = new TreeSet<>();
    facts.add(name + (type.isInterface() ? " is an interface" : " is a class"));
    supertypes(type)
        .filter(above -> isVisible(above) && above != Object.class)
        .forEach(above -> facts.add(name + " extends " + above.getName()));
    List<Constructor<?>> constructors =
        Stream.of(type.getDeclaredConstructors())
            .filter(constructor -> isVisible(constructor.getModifiers()))
            .toList();
    boolean open =
        !Modifier.isFinal(type.getModifiers())
            && !type.isSealed()
            && (type.isInterface() || !constructors.isEmpty());
    if (open) {
      facts.add(name + OPEN);
    }
    List<Member> members = new ArrayList<>(constructors);
    members.addAll(List.of(type.getFields()));
    members.addAll(List.of(type.getMethods()));
    members.addAll(protectedMembers(type));
    for (Member member : members) {
      // Only a subclass can reach a protected member.
      if (!open && Modifier.isProtected(member.getModifiers())) {
        continue;
      }
      if (wanted.test(member)) {
        facts.add(name + " has " + signature(member));
      }
      if (open && Modifier.isAbstract(member.getModifiers())) {
        facts.add(name + DEMANDS + signature(member));
      }
    }
    return facts;
  }

  /** Returns the protected fields and methods, declared or inherited, that are not overridden. */
  private static List<Member> protectedMembers(Class<?> type) {
    Map<String, Member> nearest = new HashMap<>();
    for (Class<?> owner = type; owner != null; owner = owner.getSuperclass()) {
      for (Field field : owner.getDeclaredFields()) {
        nearest.putIfAbsent(field.getName(), field);
      }
      for (Method method : owner.getDeclaredMethods()) {
        String erased = method.getName() + List.of(method.getParameterTypes());
        nearest.putIfAbsent(method.getReturnType() + " " + erased, method);
      }
    }
    return nearest.values().stream()
        .filter(member -> Modifier.isProtected(member.getModifiers()))
        .toList();
  }

  /** Returns each command, its flags and arguments, and the choices where there is a fixed list. */
  static Set<String> commands() throws Exception {
    Set<String> facts = new TreeSet<>();
    addCommand("shortlist", Shortlist.commandLine(), facts);
    Pattern.compile("(?m)^ {2}(?:-\\w, | {4})(--[\\w-]+)")
        .matcher(jobUsage())
        .results()
        .forEach(flag -> facts.add("job " + flag.group(1)));
    return facts;
  }

  private static void addCommand(String path, CommandLine command, Set<String> facts) {
    facts.add(path);
    for (OptionSpec option : command.getCommandSpec().options()) {
      for (String name : option.names()) {
        String flag = path + " " + name + (option.arity().min() > 0 ? "=" : "");
        facts.add(flag);
        addChoices(flag, option, facts);
      }
    }
    int least = 0;
    long most = 0;
    for (PositionalParamSpec argument : command.getCommandSpec().positionalParameters()) {
      String place = path + " argument " + (argument.index().min() + 1) + " is ";
      facts.add(place + argument.paramLabel());
      addChoices(place, argument, facts);
      least += argument.arity().min();
      most +=
          argument.isMultiValue() && argument.index().max() > MANY ? MANY : argument.arity().max();
    }
    // A fact for each count, so that a wider range passes and a narrower one fails.
    for (int count = least; count <= Math.min(most, MANY); count++) {
      facts.add(path + " takes arguments: " + count);
    }
    command.getSubcommands().forEach((name, sub) -> addCommand(path + " " + name, sub, facts));
  }

  private static void addChoices(String prefix, ArgSpec argument, Set<String> facts) {
    if (argument.completionCandidates() != null) {
      argument
          .completionCandidates()
          .forEach(choice -> facts.add(prefix + choice.toLowerCase(Locale.ROOT)));
    }
  }

  private static String jobUsage() throws Exception {
    PrintStream out = System.out;
    var usage = new ByteArrayOutputStream();
    System.setOut(new PrintStream(usage, true, UTF_8));
    try {
      ShortlistJob.main(new String[] {"--help"});
    } finally {
      System.setOut(out);
    }
    return usage.toString(UTF_8);
  }

  private static boolean isOurs(Member member) {
    return member.getDeclaringClass().getName().startsWith("dev.shortlist.");
  }

  private static boolean isVisible(Class<?> type) {
    return isVisible(type.getModifiers())
        && (type.getEnclosingClass() == null || isVisible(type.getEnclosingClass()));
  }

  private static boolean isVisible(int modifiers) {
    return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
  }

  private static Stream<Class<?>> supertypes(Class<?> type) {
    return Stream.<Class<?>>concat(
            Stream.of(type.getInterfaces()), Stream.ofNullable(type.getSuperclass()))
        .flatMap(above -> Stream.concat(Stream.of(above), supertypes(above)));
  }

  private static String signature(Member member) {
    String scope =
        (Modifier.isProtected(member.getModifiers()) ? "protected " : "")
            + (Modifier.isStatic(member.getModifiers()) ? "static " : "");
    if (member instanceof Field field) {
      return scope + field.getGenericType().getTypeName() + " " + field.getName();
    }
    String head =
        member instanceof Method method
            ? method.getGenericReturnType().getTypeName() + " " + method.getName()
            : "new";
    return scope + head + parameters((Executable) member);
  }

  private static String parameters(Executable executable) {
    Type[] thrown = executable.getGenericExceptionTypes();
    return "("
        + names(executable.getGenericParameterTypes())
        + (thrown.length == 0 ? ")" : ") throws " + names(thrown));
  }

  private static String names(Type[] types) {
    return Arrays.stream(types).map(Type::getTypeName).collect(joining(", "));
  }
}
