export interface MetroArea {
  /** Empty for an area that is known by its name alone. */
  code: string;
  name: string;
  /** A US state's code, or a country's name. */
  region: string;
  airports: string[];
}

/** IATA's codes for cities with several airports. One that is also an airport's, such as HOU, means that airport. */
const LINES = `
BAK|Baku|Azerbaijan|GYD
BHZ|Belo Horizonte|Brazil|CNF PLU
BJS|Beijing|China|PEK PKX NAY
BUE|Buenos Aires|Argentina|EZE AEP
BUH|Bucharest|Romania|OTP BBU
CHI|Chicago|IL|ORD MDW
DTT|Detroit|MI|DTW DET YIP
EAP|Basel|Switzerland|BSL MLH
IZM|Izmir|Turkey|ADB
JKT|Jakarta|Indonesia|CGK HLP
LON|London|United Kingdom|LHR LGW STN LTN LCY SEN
MIL|Milan|Italy|MXP LIN BGY
MMA|Malmo|Sweden|MMX
MOW|Moscow|Russia|SVO DME VKO ZIA
NYC|New York City|NY|JFK LGA EWR
OSA|Osaka|Japan|KIX ITM UKB
PAR|Paris|France|CDG ORY BVA LBG
REK|Reykjavik|Iceland|KEF RKV
RIO|Rio de Janeiro|Brazil|GIG SDU
ROM|Rome|Italy|FCO CIA
SAO|Sao Paulo|Brazil|GRU CGH VCP
SEL|Seoul|South Korea|ICN GMP
SPK|Sapporo|Japan|CTS OKD
STO|Stockholm|Sweden|ARN BMA NYO VST
TCI|Tenerife|Spain|TFS TFN
TYO|Tokyo|Japan|HND NRT
WAS|Washington|DC|IAD DCA BWI
YEA|Edmonton|Canada|YEG YXD
YMQ|Montreal|Canada|YUL YMX YHU
YTO|Toronto|Canada|YYZ YTZ
|Dallas-Fort Worth|TX|DFW DAL
|Los Angeles|CA|LAX BUR LGB ONT SNA
|San Francisco/Bay|CA|SFO OAK SJC`;

export const METRO_AREAS: MetroArea[] = LINES.trim()
  .split('\n')
  .map((line) => {
    const [code = '', name = '', region = '', airports = ''] = line.split('|');
    return { code, name, region, airports: airports.split(' ') };
  });

export function metroAreaWithCode(text: string): MetroArea | undefined {
  return METRO_AREAS.find(({ code }) => code === text.toUpperCase());
}
