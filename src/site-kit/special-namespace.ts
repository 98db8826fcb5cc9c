// What MediaWiki calls its special pages in other languages, in lower case. The names are those of version 1.39, in
// languages/messages/Messages*.php.
import { words } from './pattern.js';

/** Each entry is a language's code and its words for the namespace "Special". The English word works on every wiki. */
const NAMESPACES = words(`
  ab:цастәи,служебная abs:istimewa ace:kusuih,istimewa ady: aeb:خاص af:spesiaal ak:soronko aln:speciale
  als:spezial alt:аҥылу,служебная am:ልዩ ami:kasi’iked,kasi'iked,特殊 an:especial,espezial ang:syndrig anp:विशेष
  ar:خاص arc:ܕܝܠܢܝܐ arn:especial arq:خاص ary:خاص arz:خاص as:বিশেষ,विशेष ast:especial atj:kotakahi,spécial
  av:хъулухъалъулаб,служебная avk:aptaca,spécial,especial,служебная awa:खास,विशेष ay:especial az:xüsusi
  azb:اؤزل,ویژه ba:махсус,ярҙамсы,служебная ban:kusus,istimewa bar:spezial bat-smg:specēlos,specialus
  bbc:istimewa bcc:حاص,ویژه bci:spécial bcl:espesyal be:адмысловае be-tarask:спэцыяльныя,адмысловае
  be-x-old:спэцыяльныя,адмысловае bg:специални bgn:ۆێک,ویژه bh:विशेष bho:विशेष bi: bjn:istimiwa,istimewa
  blk:တဲး၀ါး,အထူး bm:spécial bn:বিশেষ bo: bpy:বিশেষ bqi:ویژه br:dibar bs:posebno btm:istimewa bug:istimewa
  bxr:тусхай,служебная ca:especial cbk-zam:especial cdo:特殊,tek-pia̍t ce:белхан,башхо,служебная ceb:espesyal
  ch:espesiat ckb:تایبەت co:speciale crh:махсус,mahsus,служебная cs:speciální,špeciálne csb:specjalnô,specjalna
  cu:нарочьна cv:ятарлă,служебная cy:arbennig da:speciel dag:diŋ'gahim de:spezial din:këcëweek diq:bağse,xısusi
  dsb:specialne,specialnje,spezial dtp:khas,istimewa dty:बिशेष,विशेष dv:ޚާއްސަ,ހާއްޞަ dz: ee: egl:speciale
  el:ειδικό eml:speciale en: eo:specialaĵo,speciala es:especial et:eri eu:berezi,aparteko ext:especial fa:ویژه
  fat:soronko ff:spécial fi:toiminnot fit:toiminnot fiu-vro:tallituslehekülg,eri fo:serstakt,serstakur
  fon:ɖéɖovo,spécial fr:spécial frc:spécial frp:spèciâl,spécial frr:spezial fur:speciâl,speciale fy:wiki
  ga:speisialta gaa: gag:maasus,özel gan:特別,特殊 gcr:èspésyal,spécial gd:sònraichte gl:especial gld:служебная
  glk:خاص,ویژه gn:mba'echĩchĩ,especial gom:विशेश,विशेष gor:spesial,istimewa got: grc: gsw:spezial gu:વિશેષ
  guc:especial gur: guw:vonọtaun gv:er_lheh hak:特殊 haw:papa_nui he:מיוחד hi:विशेष hif:khaas hr:posebno
  hrx:spezial hsb:specialnje,specialne,spezial hsn:特殊 ht:espesyal,spécial hu:speciális hy:սպասարկող
  hyw:սպասարկող ia: id:istimewa ie: ig:ihü_kárírí ii:特殊 ik: ike: ilo:espesial inh:гӏулакха,служебная
  io:specala,specialaĵo,speciala is:kerfissíða it:speciale iu: ja:特別 jam: jbo:rirci jut:speciel
  jv:mirunggan,astamiwa,istimewa ka:სპეციალური kaa:arnawlı,arnaýı,арнайы,ارنايى kab:uslig,spécial kbd:служебная
  kbp:spécial kcg:wat_khwo kea:spesial,especial kg: khw:خاص kiu:xısusi,özel kjp:အထူး kk:арнайы,arnaýı,ارنايى
  kl:immikkut,speciel km:ពិសេស kn:ವಿಶೇಷ ko:특수,특,특수기능 koi:служебная krc:къуллукъ,служебная krl:toiminnot
  ks:خاص,खास ksh:extra,spezial,shpezjal ksw:အထူး ku:taybet,تایبەت kum:служебная kv:отсасян,служебная
  kw:arbennek,arbednek ky:атайын la:specialis lad:especial lb:spezial lbe:къуллугъирал_лажин,служебная
  lez:служебная,xüsusi lfn:spesial li:speciaal lij:speçiale,speciale liv:eri lki:ویژه
  lld:speciale,spezial,speciâl lmo:speciale,speçiale,speçałe ln:spécial lo:ພິເສດ lrc:ڤیجە,ویژه lt:specialus
  ltg:seviškuo luz:ویژه lv: lzh:特殊 lzz:doxmeli,özel mad:spesial,istimewa mai:विशेष
  map-bms:mirunggan,astamiwa,istimewa mdf:башка,служебная,башка_тевень mg:manokana,spécial
  mhr:лӱмын_ыштыме,служебная,спецӹлӹштӓш min:istimewa mk:специјална,специјални ml:പ്രത്യേകം,പ്രത്യേ mn:тусгай
  mni:ꯑꯈꯟꯅꯕ mnw:တၟေင်,အထူး mo: mos: mr:विशेष mrh:eihhrâhpa mrj:спецӹлӹштӓш,лӱмын_ыштыме,служебная
  ms:خاص,khas,istimewa mt:speċjali mwl:especial my:အထူး myv:башка_тевень,башка,служебная mzn:شا,ویژه
  nah:nōncuahquīzqui,especial nan:tek-pia̍t,特殊 nap:speciàle,speciale nb:spesial nds:spezial
  nds-nl:spesiaal,speciaol,speciaal ne:विशेष new:विशेष nia:si_tohude,istimewa nl:speciaal nmz: nn:spesial
  no:spesial nod:ᨻᩥᩔᩮ nqo:ߞߙߍߞߙߍߣߍ߲ nrm:spécial nso: nv: ny: oc:especial,spécial ojb: olo:erikoine,toiminnot
  or:ବିଶେଷ os:сæрмагонд,служебная pa:ਖ਼ਾਸ,ਖਾਸ pcd:spécial pcm:impotant pdc:spezial pdt:spezial
  pfl:schbezial,spezial pi:विसेस pih: pl:specjalna pms:speciale pnb:خاص pnt:ειδικόν,ειδικό prg:speciālin
  ps:ځانگړی,ځﺎﻧګړی pt:especial pwn:pinakisumaljiyan,特殊 qu:sapaq,sapak,especial qug:sapak,sapaq,especial
  rgn:speciale rm:spezial rmc: rmy:uzalutno rn:vyisangije ro: roa-rup: roa-tara:speciale
  rsk:окреме,посебно,posebno ru:служебная rue:шпеціална,спеціальна,спеціальні,служебная rup:
  ruq:специјална,специјални rw:ibidasanzwe sa:विशेषः,विशेष,विशेषम् sah:аналлаах,служебная sat:ᱟᱥᱚᱠᱟᱭ
  sc:ispetziale,speciale scn:spiciali,speciale sco: sd:خاص sdc:ippiziari,speciale sdh:ویژه
  se:erenoamáš,doaimmat,toiminnot,spesial ses:spécial sg:spécial sgs:specēlos,specialus sh:posebno,посебно
  shi:amẓli,spécial shn:ၶိုၵ်ႉတွၼ်း shy:uzzig,spécial si:විශේෂ simple: sjd:служебная sje: sk:špeciálne,speciální
  skr:خاص sl:posebno sli:spezial smn:tooimah,toiminnot sms: sq:speciale sr:посебно,posebno srn:spesyal,speciaal
  sro:spetziali,speciale st: stq:spezial sty:служебная su:husus,istimewa sv: sw:maalum syl:ꠛꠤꠡꠦꠡ
  szl:szpecyjalna,specjalna szy:sazumaay,特殊 ta:சிறப்பு tay:kin_iniptnaq,特殊 tcy:ವಿಸೇಸೊ,ವಿಶೇಷ te:ప్రత్యేక
  tet:espesiál,especial tg:вижа th:พิเศษ ti:ፍሉይ tk:ýörite tl:natatangi tly:xususi tn:faphegileng tpi:sipesol
  tr:özel trv:kingal_nanaq,特殊 tt:махсус,служебная,maxsus tum: tw:soronko ty:spécial tyv:тускай,служебная
  udm:панель,служебная ug:ئالاھىدە uk:спеціальна,спеціальні,служебная ur:خاص uz:maxsus vec:speçałe,speciale
  vep:specialine,eri vi:đặc_biệt vls:specioal,speciaal vmf:schbädsjaal,spezial vmw:especial vo:patikos
  vot:toiminnot vro:tallituslehekülg,eri wa:sipeciås,spécial war:pinaurog wls:makehe,spécial wo:jagleel,spécial
  wuu:特殊 xal:көдлхнә,көдлхнə,служебная xmf:სპეციალური xsy: yi:באַזונדער,באזונדער,מיוחד yo:pàtàkì yrl: yue:特別,特殊
  za:特殊 zea:speciaol,speciaal zgh:uslig zh:特殊 zh-classical:特殊 zh-min-nan:tek-pia̍t,特殊 zh-yue:特別,特殊`);

export const SPECIAL_NAMESPACES: ReadonlyMap<string, readonly string[]> = new Map(
  NAMESPACES.map((entry) => {
    const [language = '', names = ''] = entry.split(':');
    return [language, names.split(',').filter(Boolean)];
  }),
);

/** The languages of the largest wikis after English. */
export const LARGE_LANGUAGES: readonly string[] = words('de es fr it ja nl pl pt ru zh');

/** What those languages call the special pages that need no account, such as Search and Random. */
export const LOCAL_PUBLIC_PAGES: readonly string[] = words(`
  alle_seiten isbn-suche beiträge diff differenz unterschied logbuch permanenter_link permalink präfixindex
  zufällige_seite letzte_änderungen suche linkliste verweisliste todas todas_las_páginas fuentesdelibros
  fuentes_de_libros contribuciones registro enlacepermanente enlace_permanente páginasporprefijo
  páginas_por_prefijo aleatoria aleatorio página_aleatoria cambiosrecientes cambios_recientes buscar
  loqueenlazaaquí lo_que_enlaza_aquí toutes_les_pages touteslespages ouvrages_de_référence ouvrages_de_reference
  ouvragesderéférence ouvragesdereference recherche_isbn rechercheisbn journal journaux lien_permanent
  lienpermanent index préfixes prefixes page_au_hasard pageauhasard au_hasard auhasard aléatoire aleatoire
  modifications_récentes modifications_recentes modificationsrécentes modificationsrecentes recherche rechercher
  chercher pages_liées pagesliées pages_liees pagesliees tuttelepagine ricercaisbn contributi contributiutente
  registri linkpermanente prefissi paginacasuale ultimemodifiche ricerca cerca trova puntanoqui ページ一覧 全ページ
  文献資料 書籍情報源 投稿記録 差分 ログ 記録 固定リンク パーマリンク 前方一致ページ一覧 始点指定ページ一覧 おまかせ表示 最近の更新 最近更新したページ 検索 リンク元 allepaginas
  allepagina’s allepagina's boekbronnen boekinformatie bijdragen logboeken logboek permanenteverwijzing
  voorvoegselindex willekeurig willekeurigepagina recentewijzigingen zoeken verwijzingennaarhier verwijzingen
  linksnaarhier wszystkie_strony książki wkład różnica rejestr logi niezmienny_link strony_według_prefiksu
  losowa_strona losowa ostatnie_zmiany oz szukaj linkujące todas_as_páginas todos_os_artigos todas_páginas
  todos_artigos fontes_de_livros contribuições diferenças_entre_edições mudanças_entre_edições registo registos
  registros ligação_permanente link_permanente índice_por_prefixo índice_de_prefixo aleatória aleatório
  página_aleatória artigo_aleatório mudanças_recentes pesquisar busca procurar pesquisa páginas_afluentes
  artigos_afluentes все_страницы источники_книг вклад изменения журналы журнал постоянная_ссылка
  указатель_по_началу_названия случайная_страница случайная свежие_правки поиск ссылки_сюда 所有页面 网络书源 用户贡献 贡献
  编辑差异 页面历史 日志 固定链接 永久链接 前缀索引 随机 随机页面 最近更改 搜索 链入页面 所有頁面 書籍來源 網路書源 使用者貢獻 用戶貢獻 編輯差異 頁面歷史 歷史 日誌 固定連結 靜態連結 永久連結 前綴索引
  字首索引 隨機頁面 最近變更 搜尋 連入頁面`);
