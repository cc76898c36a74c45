# Each model's source and what is unverified in it, for docs/verification.md. The model's own page has the reasons.
toxic_rd52:
  source: RD 52.04.253-90, as a collation of six public copies; Udartseva and Galtsev (2018)
  unverified:
    - The official text was not available. The copies disagree on seven cells, and the one that gives the larger zone is used.
    - The clause numbers in the steps.
    - The shares of casualties are civil-defence practice, not part of the standard.
    - Harm by dose is hazmap's own inference from the depth table. Its lethal toxodoses are those of one open program.
    - Only fragments of SP 165.1325800.2014 were read. Its planning weather for the largest vessel is recalled.
leak:
  source: The technical documentation of ALOHA 5.4.4 and the TNO Yellow Book, both at second hand; CoolProp 8.1
  unverified:
    - No original was opened. Only the rate of discharge has been set beside measurements.
    - The term for padding and head in a flashing flow; the air's viscosity and conductivity; the Schmidt number of 0.8.
    - The speed of a burst, the thermal properties of the ground and the pool's spreading each have one source.
    - The vessel's history, the joining of pieces and the building are hazmap's own balances.
plume:
  source: DEGADIS 2.1, Briggs (1973), Van Ulden (1978), Britter and McQuaid (1988), all at second hand
  unverified:
    - No original was opened.
    - The constants of surface-layer similarity, of relative diffusion and of the mixture; the charts' 0.2 for a puff, and u T/x of 0.6.
    - The toxodoses are those of one open program.
    - The cloud's drag, its fall from a raised source, the rules for weather and the figures for indoors are hazmap's own.
    - No trial checks a raised source, ground rougher than 0.04 m, a town, or any gas but chlorine beyond 800 m.
pool_fire:
  source: MChS Order 533, annex 3, paragraphs 30 to 33; SP 12.13130.2009; Zemlyakov and Subachev (2016)
  unverified:
    - The sign of the wind's exponent in Order 404.
    - The emissive power of liquid hydrogen.
    - The GOST's probit was seen only at second hand, and the probits of burns only in a program that credits the TNO Green Book.
fireball:
  source: MChS Order 533, annex 3, paragraphs 34 to 36; SP 12.13130.2009
  unverified:
    - All of Order 404's column. Its lifetime comes from one public calculator.
    - The table holds no printed example.
jet_fire:
  source: MChS Order 533, annex 3, paragraphs 42 and 43
  unverified:
    - That Order 404 has the same method.
    - It has not been compared with measured jets.
flash_fire:
  source: MChS Order 533, annex 3, paragraphs 14, 15, 37 and 38; SP 12.13130.2009
  unverified:
    - The GOST's own text. The first edition of the SP may have 14.5632 for a gas in place of 7.8, which would nearly double the radius.
    - That Order 404 has the same method.
    - It has not been compared with measurements.
fuel_air_explosion:
  source: MChS Order 533, annex 3, paragraphs 16 to 27; RD 03-409-01, example 1
  unverified:
    - Detonation in Order 533, whose copy lacks those paragraphs. Order 404's fit is taken from public calculators.
    - The scaling of distance, pressure and impulse, and Order 404's lack of the rule of the smaller value.
    - The regimes of substance class 1 in spaces 3 and 4, and the flame's speed in regimes 2 to 4.
    - It has not been compared with measurements.
cloud_explosion:
  source: SP 12.13130.2009, with its worked examples 36 to 38
  unverified:
    - Annex Е of GOST R 12.3.047-98 was not seen. Its example fits exponents of exact thirds, where the SP has 0.33 and 0.66.
    - It has not been compared with measurements.
bleve:
  source: MChS Order 533, annex 3, paragraphs 28 and 29
  unverified:
    - No published worked example was found.
    - That the older editions have the same wave.
    - It has not been compared with measurements.
stored_explosive:
  source: Timofeeva (2015), practical work 1
  unverified:
    - The impulse. The book divides by √r, and hazmap by r.
    - No second copy of the formulas was seen.
dam_break:
  source: Timofeeva (2015), practical work 6; Khramtsov (2006); Jonkman (2007) for deaths
  unverified:
    - The tables are only partly cross-checked, and several cells are doubtful.
    - Jonkman's constants were read in two quotations, not in the thesis.
    - No flood has been compared with a real one.
indoor_fire:
  source: Timofeeva (2015), practical work 4
  unverified:
    - No second source was found for formulas 4.9 to 4.16.
    - The formulas for queues, which the book lacks.
    - The editor's starting values of the gas's heat capacity, the heat lost and the share burnt.
noise:
  source: Fazullin and Mavrin's (2018) formula for a point source; ISO 9613-2's divergence, at second hand
  unverified:
    - The default limits of 55 and 45 dBA.
    - The textbook prints no answers.
air_pollution:
  source: Fazullin and Mavrin's (2018) conditions for limits and its emission categories; the passive cloud of `plume`
  unverified:
    - The original recommendations were not opened, and the textbook prints no answers.
soil_survey:
  source: Fazullin and Mavrin's (2018) index of total pollution and its scale
  unverified:
    - The standard behind it, MU 2.1.7.730-99, was not opened, and the textbook has no worked example.
fixed:
  source: Plane geometry
  unverified: []
losses:
  page: losses.md
  source: Timofeeva (2015), practical works 8 and 9; Fazullin and Mavrin (2018)
  unverified:
    - The road and the aggregate environmental formulas have no worked example and no second source.
failure_logs:
  page: records.md
  source: Fazullin and Mavrin (2018); NIST/SEMATECH e-Handbook of Statistical Methods
  unverified:
    - The test of fit is checked against a closed form, and against no published example.
equipment:
  page: equipment.md
  source: MChS Order 533, tables П1.1, П1.2 and П2.1, and annex 3, in an unofficial transcription
  unverified:
    - The frequencies of a tank's rim fire, and of pumps and compressors, have no second source.
fire_statistics:
  page: fire-statistics.md
  source: Timofeeva (2015), formulas 3.1 to 3.5
  unverified:
    - The book prints no answers, and no second source was checked.
