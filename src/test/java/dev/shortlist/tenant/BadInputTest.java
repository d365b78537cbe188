package dev.shortlist.tenant;

import static dev.shortlist.testing.Json.decide;
import static dev.shortlist.testing.Json.event;
import static dev.shortlist.testing.Json.tenant;
import static org.assertj.core.api.Assertions.assertThat;

import dev.shortlist.codec.DecisionCodec;
import dev.shortlist.codec.Format;
import dev.shortlist.schema.Decision;
import dev.shortlist.schema.Event;
import dev.shortlist.schema.Outcome;
import dev.shortlist.schema.Reward;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BadInputTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {} | the event has none of configure, reward
          {'reward':{},'remove':{}} | the event has 2 of configure, reward
          {'id':'','reward':{}} | id has an empty id
          {'reward':{'linear':{'new':1,'a':-1}}} | reward.linear["a"] is -1.0; give a number from 0 to 1e100
          {'reward':{'linear':{'':1}}} | reward.linear has an empty id
          {'reward':{'linear':{'a':1e200}}} | reward.linear["a"] is 1.0E200
          {'reward':{'linear':{'a':9e99,'new':9e99}}} | reward.linear makes the reward worth more than 1e100
          {'reward':{'terms':[{'items':['new'],'value':1e60,'cap':1e60,'weights':[1e60]}]}} | reward.terms[0] makes the reward worth more than 1e100
          {'reward':{'terms':[{'items':['new']},{'items':['a','b','a']}]}} | reward.terms[1].items[2] repeats "a"
          {'reward':{'terms':[{'items':['a','b','c'],'weights':[1,2]}]}} | reward.terms[0].weights has 2 entries for 3 items; give one per item or leave it out
          {'reward':{'terms':[{'items':['a'],'cap':-1}]}} | reward.terms[0].cap is -1.0
          {'prediction':{'bestOf':[{'new':1},{'a':-0.5}]}} | prediction.bestOf[1]["a"] is -0.5
          {'reward':{'cascades':[{'edges':[{'from':'a','to':''}]}]}} | reward.cascades[0].edges[0].to has an empty id
          {'reward':{'teams':[{'strengths':{'a':1,'b':5},'overlaps':[{'items':['a','b'],'loss':2}]}]}} | reward.teams[0].strengths["a"] is 1.0, below its losses of 2.0
          {'reward':{'teams':[{'strengths':{'a':1},'overlaps':[{'items':['a','a'],'loss':0}]}]}} | reward.teams[0].overlaps[0].items must be two different items
          {'reward':{'teams':[{'strengths':{'a':1},'overlaps':[{'items':['a','b'],'loss':0}]}]}} | names "b", which has no strength
          {'reward':{'chances':[{'probabilities':{'a':1.5}}]}} | reward.chances[0].probabilities["a"] is 1.5; give a probability
          {'reward':{'concave':[{'items':['a','b'],'values':[1,3]}]}} | reward.concave[0].values[1] rises by 2.0 after a rise of 1.0
          {'reward':{'concave':[{'items':['a','b'],'values':[2,1]}]}} | values must not fall
          {'reward':{'paths':[{'item':'x','hops':[{'node':'n','cost':1},{'node':'n','cost':1}]}]}} | reward.paths[0].hops[1].node repeats "n"
          {'reward':{'similar':[{'costs':{'a':1},'k':0,'fetchCost':1}]}} | reward.similar[0].k is 0; give at least 1
          {'outcome':{'round':1,'items':['new'],'probabilities':[0],'total':1}} | outcome.probabilities[0] is 0.0
          {'outcome':{'round':1,'items':['a'],'probabilities':[1e-300],'total':1}} | outcome.probabilities[0] is 1.0E-300
          {'outcome':{'round':1,'items':['a'],'probabilities':[],'total':1}} | outcome.probabilities has 0 entries for 1 items
          {'outcome':{'round':1,'items':['a'],'probabilities':[1]}} | outcome needs exactly one of total and values
          {'outcome':{'round':1,'items':['a'],'probabilities':[1],'values':{'b':1}}} | outcome.values["b"] is not among items
          {'outcome':{'round':0,'items':[],'probabilities':[],'total':0}} | outcome.round is 0
          {'availability':{'exclude':['a'],'include':['a']}} | availability.include[0] is "a", which exclude has too
          {'configure':{'size':0}} | configure.size is 0; give at least 1
          {'configure':{'batch':0}} | configure.batch is 0
          {'configure':{'items':['a','a']}} | configure.items[1] repeats "a"
          {'configure':{'groups':[{'name':'g','size':1,'items':['a']},{'name':'h','size':1,'items':['a']}]}} | configure.groups[1].items has "a", which is also in the group "g"
          {'configure':{'groups':[{'name':'g','size':1,'prefix':'a'},{'name':'h','size':1,'prefix':'ab'}]}} | configure.groups[1].prefix overlaps the prefix "a"
          {'configure':{'groups':[{'name':'g','size':1,'prefix':'a'},{'name':'h','size':1,'items':['ab']}]}} | which is also in the group "g"
          {'configure':{'items':['a','b'],'groups':[{'name':'g','size':1,'items':['a']}]}} | configure.items[1] is in no group
          {'configure':{'size':1,'start':['a','b']}} | configure.start is not a set that this configuration allows
          {'configure':{'items':['a'],'start':['z']}} | configure.start[0] is "z", which is not in the catalogue
          {'configure':{'lag':-1}} | configure.lag is -1; give 0 to 100000
          {'configure':{'lag':100001}} | configure.lag is 100001
          {'configure':{'awaitConversions':0}} | configure.awaitConversions is 0; give 1 to 1000000
          {'conversion':{'impression':'v','item':'a','value':1}} | id is missing; a conversion needs one
          {'id':'o','conversion':{'impression':'','item':'a','value':1}} | conversion.impression has an empty id
          {'id':'o','conversion':{'impression':'v','item':'','value':1}} | conversion.item has an empty id
          {'id':'o','conversion':{'impression':'v','item':'a','value':-5}} | conversion.value is -5.0
          {'rank':{}} | id is missing; a rank needs one
          {'id':'v','rank':{'size':0}} | rank.size is 0; give 1 to 1000
          {'id':'v','rank':{'size':900}} | rank.size is 900, and the tenant's set holds
          {'id':'v','rank':{'only':['a','']}} | rank.only[1] has an empty id
          {'id':'v','rank':{'pin':[{'item':'x','place':0}]}} | rank.pin[0].place is 0; give 1 to 1000
          {'id':'v','rank':{'size':1,'pin':[{'item':'x','place':2}]}} | rank.pin[0].place is 2, but the shelf has 1 places
          {'id':'v','rank':{'pin':[{'item':'x','place':1},{'item':'y','place':1}]}} | rank.pin[1].place repeats 1
          {'id':'v','rank':{'pin':[{'item':'x','place':1},{'item':'x','place':2}]}} | rank.pin[1].item repeats "x"
          {'id':'v','rank':{'exclude':['x'],'pin':[{'item':'x','place':1}]}} | rank.pin[0].item is "x", which exclude has too
          {'id':'v','context':{'basket':['a','']},'rank':{}} | context["basket"][1] has an empty id
          {'context':{'job':'cook'},'click':{'impression':'v','item':'a'}} | context belongs beside a rank
          {'catalogue':{'drop':['a','']}} | catalogue.drop[1] has an empty id
          {'catalogue':{'drop':['a'],'put':[{'item':'x'},{'item':'x'}]}} | catalogue.put[1].item repeats "x"
          {'catalogue':{'drop':['a'],'put':[{'item':'x','group':'g'}]}} | catalogue.put[0].group is given, but the configuration has no groups
          {'catalogue':{'put':[{'item':'x','attributes':{'':'tea'}}]}} | catalogue.put[0].attributes has an empty id
          {'catalogue':{'put':[{'item':'x','attributes':{'tags':['a','']}}]}} | catalogue.put[0].attributes["tags"][1] has an empty id
          {'configure':{'emit':'onchange'}} | did you mean "onChange"?
          """)
  void isRejectedWithItsPlaceAndCauseAndChangesNothing(String json, String message) {
    assertRejected(event(json), message);
  }

  @ParameterizedTest
  @ValueSource(doubles = {Double.NaN, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY})
  void numbersThatOnlyAvroCanCarryAreRejected(double number) {
    Event reward = new Event();
    reward.setReward(new Reward());
    reward.getReward().setBestOf(List.of(Map.of("a", number)));
    assertRejected(reward, "reward.bestOf[0][\"a\"] is " + number);

    Event outcome = new Event();
    outcome.setOutcome(new Outcome(1L, List.of("a"), List.of(number), 1.0, null));
    assertRejected(outcome, "outcome.probabilities[0] is " + number);

    Event configure = event("{'configure':{'learner':{'type':'oma'}}}");
    configure.getConfigure().getLearner().setGamma(number);
    assertRejected(configure, "configure.learner.gamma is " + number);
  }

  @ParameterizedTest
  @ValueSource(strings = {"x", "\\u0001", "語", "😀"})
  void noDecisionOutgrowsTheLimit(String character) {
    TenantSettings settings =
        new TenantSettings(TenantSettings.standard().defaultConfigure(), 40_000);
    Tenant tenant = new Tenant("t", settings);
    decide(tenant, "{'configure':{'size':500,'fractional':true}}");
    int accepted = 0;
    for (Result result = null; !(result instanceof Result.Rejected); accepted++) {
      result =
          tenant.apply(
              event("{'reward':{'linear':{'" + character.repeat(40) + accepted + "':1}}}"));
      if (result instanceof Result.Rejected rejected) {
        assertThat(rejected.message()).contains("raise --max-decision-bytes");
      }
    }
    assertThat(accepted).isBetween(10, 499);
    // The largest decision: a full set leaves as another of the same length comes.
    String others =
        IntStream.range(0, accepted - 1)
            .mapToObj(i -> "'" + i + character.repeat(40) + "'")
            .toList()
            .toString();
    Decision largest =
        decide(tenant, "{'configure':{'size':500,'fractional':true,'items':" + others + "}}");
    assertThat(largest.getRemoved()).hasSameSizeAs(largest.getAdded());
    assertThat(new DecisionCodec().encode(largest, Format.JSON).length).isLessThan(40_000);
  }

  @Test
  void anEventWithoutATenantIsRejected() {
    assertThat(new Tenants(TenantSettings.standard()).apply(event("{'reward':{}}")))
        .isEqualTo(Tenants.NO_TENANT);
  }

  private static void assertRejected(Event event, String message) {
    Tenant used = tenant("{'size':2}");
    decide(used, "{'reward':{'linear':{'a':1,'b':2,'c':3}}}");
    for (Tenant tenant : List.of(used, new Tenant("t", TenantSettings.standard()))) {
      byte[] before = tenant.save();
      assertThat(tenant.apply(event))
          .isInstanceOfSatisfying(
              Result.Rejected.class, rejected -> assertThat(rejected.message()).contains(message));
      assertThat(tenant.save()).isEqualTo(before);
    }
  }
}
