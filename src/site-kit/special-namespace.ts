import { words } from './pattern.js';

/** What MediaWiki 1.39 calls its special pages, in each of its languages and in lower case. */
export const SPECIAL_NAMESPACES: ReadonlySet<string> = new Set(
  words(`
  amẓli aparteko aptaca arbednek arbennek arbennig arnawlı arnaýı astamiwa bağse berezi dibar diŋ'gahim doaimmat
  doxmeli eihhrâhpa er_lheh erenoamáš eri erikoine especial espesial espesiat espesiál espesyal espezial extra
  husus ibidasanzwe ihü_kárírí immikkut impotant ippiziari ispetziale istimewa istimiwa jagleel kasi'iked
  kasi’iked kerfissíða khaas khas kin_iniptnaq kingal_nanaq kotakahi kusuih kusus këcëweek maalum maasus mahsus
  makehe manokana maxsus mba'echĩchĩ mirunggan natatangi nōncuahquīzqui papa_nui patikos pinakisumaljiyan
  pinaurog posebno pàtàkì rirci sapak sapaq sazumaay schbezial schbädsjaal serstakt serstakur seviškuo shpezjal
  si_tohude sipeciås sipesol soronko specala speciaal special speciala specialaĵo speciale specialine specialis
  specialne specialnje specialus speciaol speciel specioal speciàle speciális speciální speciâl speciālin
  specjalna specjalnô specēlos speisialta spesiaal spesial spesyal spetziali spezial speçałe speçiale speċjali
  spiciali spèciâl spécial syndrig szpecyjalna sònraichte tallituslehekülg taybet tek-pia̍t toiminnot tooimah
  uslig uzalutno uzzig vonọtaun wat_khwo wiki xususi xüsusi xısusi èspésyal özel ýörite đặc_biệt špeciálne
  ειδικό ειδικόν адмысловае аналлаах арнайы атайын аҥылу башка башка_тевень башхо белхан вижа гӏулакха
  къуллугъирал_лажин къуллукъ көдлхнə көдлхнә лӱмын_ыштыме махсус нарочьна окреме отсасян панель посебно
  сæрмагонд служебная специални специјална специјални спеціальна спеціальні спецӹлӹштӓш спэцыяльныя тусгай
  тускай тусхай хъулухъалъулаб цастәи шпеціална ярҙамсы ятарлă սպասարկող באַזונדער באזונדער מיוחד ئالاھىدە اؤزل
  ارنايى تایبەت حاص خاص شا ویژه ځانگړی ځﺎﻧګړی ڤیجە ۆێک ܕܝܠܢܝܐ ހާއްޞަ ޚާއްސަ ߞߙߍߞߙߍߣߍ߲ खास बिशेष विशेश विशेष
  विशेषः विशेषम् विसेस বিশেষ ਖ਼ਾਸ ਖਾਸ વિશેષ ବିଶେଷ சிறப்பு ప్రత్యేక ವಿಶೇಷ ವಿಸೇಸೊ പ്രത്യേ പ്രത്യേകം විශේෂ พิเศษ
  ພິເສດ တဲး၀ါး တၟေင် အထူး ၶိုၵ်ႉတွၼ်း სპეციალური ልዩ ፍሉይ ពិសេស ᨻᩥᩔᩮ ᱟᱥᱚᱠᱟᱭ 特別 特殊 ꠛꠤꠡꠦꠡ ꯑꯈꯟꯅꯕ 특 특수 특수기능`),
);
