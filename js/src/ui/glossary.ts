// Each term of art, in a sentence or two for someone who has not read the paper.

export const GLOSSARY = {
  "Pareto front":
    "Every response that cannot be bettered in one place without getting worse in another.",
  optimum: "A response that cannot be bettered in one place without getting worse in another.",
  face: "One family of optima, which all make the same trade-offs and differ only in how each is settled.",
  dimension: "How many trade-offs can be settled separately: the number of dials left to turn.",
  "trade-off":
    "Variables that must share one value, though some should be high and others low. Any value that the order allows is optimal.",
  conflict:
    "A variable that should be high, with one that should be low and holds it back: the order does not let both have their way.",
  estimate:
    "Worked out from random samples, with a range that usually holds the true count. The figures after “at least” are proven.",
  vertex: "A corner of the front: an optimum in which every trade-off is pushed to one end.",
  variable: "One quantity to be chosen: a gene's expression in one environment, or a job's time.",
  environment: "One combination of the signals' levels.",
  objective: "What is wanted of a variable: to be high, to be low, or nothing.",
  maximise: "Higher is better here: the gene helps in this environment.",
  minimise: "Lower is better here: the gene costs more than it gives in this environment.",
  neutral: "Nothing is wanted of this variable. It only passes the order on.",
  order:
    "What the wiring or the plan allows. An arrow from a to b says that a can never be less than b.",
  implied: "Other arrows already say this, so it changes nothing.",
  tied: "Equal in every optimum.",
  "no effect":
    "This signal does not change the gene, so environments that differ only in it are equal.",
  undecided:
    "The network does not settle whether this signal raises or lowers the gene, so it orders nothing.",
  "all walks":
    "A signal gets a sign only where every route through the network agrees. That holds for any kinetics, but feedback often leaves it undecided.",
  "shortest paths": "The shortest routes from a signal are assumed to outweigh all longer ones.",
  "the model":
    "The model's own rules are run in each environment, and the signs are read from what the gene does in the long run.",
  loss: "How far the best response falls short of what is wanted, averaged over the environments by how often each occurs. At 0, every demand is met.",
  scenario: "One way to decide every undecided signal, as activating or repressing.",
  unreached: "No signal changes this gene, so it is the same in every environment.",
  unsettled: "In this environment the model's gene oscillates, or depends on its history.",
  "resolution tree":
    "How the optima are found. Each step joins a variable to what holds it back; where there is a choice the tree branches, and each face is a leaf.",
  forced: "A step with only one way to go.",
  boundary: "The ends of the scale: fully on and off, or the end and the start of a plan.",
  frozen: "An earlier branch already joined these two, so this one keeps them apart.",
  projection: "The front seen along a few axes, each the mean of a group of variables.",
  bound: "The least and the most that one variable may be.",
  gap: "The least and the most by which one variable may exceed another.",
  "Hill coefficient":
    "How steep a dose response is. At 1, a tenfold dose raises expression tenfold at most; at 2, a hundredfold.",
  horizon: "The time by which every job must be finished.",
  slack: "How far a job can move without breaking the plan.",
  tolerance: "Readings that differ by less than this count as equal.",
  improvable: "Another response that the wiring allows is better somewhere, and nowhere worse.",
  inconclusive: "The readings are too noisy or too few to tell.",
} as const;

export type TermName = keyof typeof GLOSSARY;
