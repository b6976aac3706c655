/** One small network as each version of PSS/E RAW lays it out. `parts` gives other lines for a section. */
export function rawCase(version, parts = {}) {
  const bus = (start, shunt, area, voltage) =>
    `${start},${version <= 30 ? `${shunt},0,${area},7` : `${area},7,1`},${voltage}`;
  const ratings = (first, second) => `${first},${second}${',0'.repeat(version >= 34 ? 10 : 1)}`;
  const named = version >= 34 ? "'A LINE'," : '';
  const sections = [
    ['SYSTEM-WIDE', version >= 34 && ['GENERAL, THRSHZ=0.0001', 'RATING, 1, "RATE1", "RATING SET 1"']],
    [
      'BUS',
      [bus("1,'NORTH, A/B',230,3", 0, 1, 1), bus("2,'O'HARE  ',230,1", 1.5, 2, 1), bus("3,'LOW',20,1", 0, 2, 1.1)],
    ],
    ['LOAD', parts.load ?? ["3,'1',1,2,7,40,5,10,0,10,0,1"]],
    ['FIXED SHUNT', version > 30 && ["2,'1',1,1.5,20"]],
    ['GENERATOR', [`1,'1',50,0,99,-99,1,0,${version >= 35 ? '0,' : ''}100,0,1,0,0,1,1,100,200,10`]],
    [
      'BRANCH',
      [`1,2,'A',0.01,0.1,0,${named}${ratings(80, 95)}`, `1,2,'B',0.01,0.2,0,${named}${ratings(0, 0)},0,0,0,0,0`],
    ],
    ['SWITCHING DEVICE', version >= 34 && (parts.switching ?? [])],
    [
      'TRANSFORMER',
      parts.transformer ?? ["2,3,0,'1',1,1,1,0,0,2,'T',1", '0,0.05,100', `1.05,0,-3,${ratings(60, 50)}`, '1,0'],
    ],
    ['AREA', ["1,1,0,10,'NORTH'"]],
    ['TWO-TERMINAL DC', parts.dc ?? []],
    ['VSC DC LINE', []],
    ['SWITCHED SHUNT', version <= 30 && []],
    ['IMPEDANCE CORRECTION', []],
    ['MULTI-TERMINAL DC', parts.multiTerminal ?? []],
    ['MULTI-SECTION LINE', []],
    ['ZONE', []],
    ['INTER-AREA TRANSFER', []],
    ['OWNER', []],
    ['FACTS DEVICE', parts.facts ?? []],
  ].filter(([, lines]) => lines);
  const body = sections.flatMap(([name, lines], at) => [
    ...lines,
    `0 / END OF ${name} DATA, BEGIN ${sections[at + 1]?.[0] ?? 'NO'} DATA`,
  ]);
  return [`0, 100.0, ${version}, 0, 0, 60`, 'Three buses', '', ...body, 'Q\n'].join('\n');
}
