//! The words that captions are made of, in the languages that planners' sheets most often use.
//!
//! A word is only evidence: `roles` weighs it against the column's numbers.

use std::{collections::HashMap, sync::LazyLock};

use unicode_normalization::{UnicodeNormalization, char::is_combining_mark};

/// What a word is about. Of the words of one caption, the one that comes first here decides.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Topic {
    Total,
    Due,
    Setup,
    /// What bears on a schedule but is not modelled: precedence, waiting, transport, rates, capacity.
    Unmodelled,
    /// A number that is no time: a price, a size.
    Measure,
    Quantity,
    /// A kind of work, and so the name of a machine.
    Process,
    Release,
    Weight,
    Priority,
    /// A due date, or the last stage of the line.
    Delivery,
    /// A due date if the caption also says "date".
    Finish,
    Start,
    Family,
    Machine,
    /// A place in a job's route.
    Step,
    Job,
    /// A job, though with a number it may as well be a step of each job.
    Task,
    Note,
    Date,
    Time,
    Id,
    /// A word that only joins or qualifies others.
    Filler,
    #[default]
    Unknown,
}

/// `*` stands for the rest of a compound word. Accents do not count.
#[rustfmt::skip]
const WORDS: &[(Topic, &str)] = &[
    (Topic::Total, "total totals totale totales totaal totalt totaux subtotal sum sums summe \
        *summe summa suma soma somme somma gesamt* insgesamt average avg mean median mittelwert \
        durchschnitt promedio moyenne média razem celkem toplam jumlah итого всего сумма среднее \
        *合计* *总计* *小计* *合計* *總計* *小計* *平均* 总* *합계*"),
    (Topic::Due, "due duedate* duetime* deadline* dd *termin fällig* faellig* *frist lieferdatum \
        échéance* délai limite vencimiento vencimento plazo prazo scadenza leverdatum \
        leveransdatum termín срок дедлайн *交货* *交期* *交貨* *截止* *納期* *期限* *납기*"),
    (Topic::Setup, "setup* changeover* rüst* ruest* umrüst* réglage changement cambio \
        attrezzaggio omstel* przezbroj* *наладка *换型* *换模* *换线* *段取*"),
    (Topic::Unmodelled, "capacity capacities kapazität capacidad capacité buffer buffers puffer \
        parallel predeces* prerequisite* successor* preceden* pred depends dependenc* vorgänger* wait \
        waiting lag delay queue warte* liegezeit espera attente transport* transfer transit \
        travel move rate speed throughput uph bph pph ppm *前置* *等待* *运输* \
        after follow follows previous max maximum minimum limit gap idle life overlap"),
    (Topic::Measure, "size volume price cost costs profit revenue penalty *preis *kosten precio \
        costo coste prix coût preço prezzo цена length width height thickness diameter länge \
        breite höhe slack tardiness lateness flowtime makespan margin stock operator operators \
        workers shift schicht turno score temp temperatur* pressure efficiency yield scrap oee \
        utili* crew rpm psi kwh humidity voltage \
        *价格* *单价*"),
    (Topic::Quantity, "qty quantity quantities quantité quantidade quantità qté cantidad amount \
        count pieces pcs units unidades piezas demand *menge stück* stueck* stk anzahl losgröße \
        losgroesse aantal ilość adet miktar количество кол *数量* *數量* *批量* *수량*"),
    (Topic::Process, "saw sawing cut cutting cutter drill drilling paint painting weld welding \
        mill milling lathe turn turning grind grinding sand sanding polish polishing press \
        pressing bend bending stamping assembly assemble assembling pack packing packaging \
        picking inspect inspection check test testing qc qa wash washing clean cleaning dry \
        drying dryer oven furnace cure curing bake baking cook cooking cool cooling heat heating \
        mix mixing mixer fill filling print printing bind binding sew sewing coat coating plating \
        casting molding moulding machining finishing kiln autoclave anodising anodizing deburr \
        deburring hardening annealing quench forging rolling punch punching extrusion blasting \
        ferment* sterili* proofing freezing chill soak dye dyeing glue gluing prep preparation \
        reflow solder* labelling labeling sealing laser cnc design review säge* saege* bohr* \
        fräs* fraes* dreh* schleif* schweiß* lackier* *montage verpack* prüf* *ofen trockn* \
        zuschnitt corte sierra taladr* pintura soldadura torno torneado fresa* lijado ensambl* \
        montaje empaque horno secado découpe sciage perçage peinture soudure usinage assemblage \
        emballage séchage montagem embalagem taglio foratura saldatura verniciatura резка сварка \
        сверление покраска сборка *切割* *锯* *钻* *焊* *喷* *装配* *包装* *车削* *铣* *磨* \
        *切断* *溶接* *塗装* *組立*"),
    (Topic::Release, "release* released arrival* arrive arrives ready available availability \
        earliest freigabe* freigabetermin starttermin ankunft* verfügbar* bereit* frühest* \
        llegada liberación disponible disponibilité arrivée chegada liberação arrivo rilascio \
        поступлени* *到达* *释放* *就绪* *到着*"),
    (Topic::Weight, "weight weights wt gewicht gewichtung peso ponderación poids pondération waga \
        вес *权重* *重み* *가중치*"),
    (Topic::Priority, "prio priorit* priorid* importance urgency приоритет *优先* *優先*"),
    (Topic::Delivery, "delivery deliver lieferung lieferzeit entrega livraison consegna levering \
        dostawy teslim"),
    (Topic::Finish, "ship shipping dispatch finish finished end completion need needed required requested \
        promise promised target versand ende fin"),
    (Topic::Start, "start started begin beginn startzeit startdatum inicio début inizio начало *开始* \
        *開始*"),
    (Topic::Family, "family families group type class category *familie *gruppe typ familia grupo \
        tipo famille groupe famiglia rodzina семейство группа *族 *系列* *类别* *类型*"),
    (Topic::Machine, "machine machines mach mc station stations workstation workcenter workcentre \
        center centre resource equipment processor *maschine *maschinen arbeitsplatz anlage \
        máquina máquinas maq estación estação recurso poste macchina macchine maszyna stroj \
        makine makina mesin maskin станок машина *机器* *机床* *设备* *機械* *機器* *設備* *기계* \
        *설비*"),
    (Topic::Step, "operation operations op step stage phase process seq sequence arbeitsgang \
        vorgang schritt stufe prozess operación etapa proceso étape operação operazione fase \
        операция *工序* *工程* *공정*"),
    (Topic::Job, "job jobs jobid jobname jobno order orders orderid orderno workorder po wo mo so \
        part parts item items product products article material model lot batch sku code ref \
        reference index unnamed *auftrag aufträge auftrags* artikel* teil teile* produkt \
        werkstück los charge trabajo trabajos pedido orden ordem producto produto pieza lote \
        código commande ordre travail produit pièce trabalho lavoro ordine commessa prodotto \
        opdracht zlecenie zadanie zakázka sipariş заказ* работа деталь изделие *订单* *工件* \
        *工单* *作业* *任务* *产品* *零件* *訂單* *ジョブ* *注文* *製品* *작업* *주문*"),
    (Topic::Task, "task tasks work activity tarea tâche tarefa aufgabe"),
    (Topic::Note, "note notes rush comment comments remark remarks description status customer client \
        bemerkung* kommentar notiz beschreibung kunde kunden* nota notas comentario* observacion* \
        cliente remarque* commentaire* примечание клиент *备注* *客户* *備考*"),
    (Topic::Date, "date dates by day week kw *datum fecha data дата *日期*"),
    (Topic::Time, "time times bearbeit* duration durations processing proc run runtime cycle pij *zeit \
        *zeiten *dauer tiempo tiempos duración procesamiento temps durée tempo durata duração \
        tijd czas süre время *时间* *工时* *時間* *시간*"),
    (Topic::Id, "id no nr pos position rank num number name *nummer número numéro nombre nom nome \
        bezeichnung numer номер название *编号* *序号* *名称* *番号*"),
    (Topic::Filler, "of the to in on per for from and all grand overall sub production sales \
        purchase shop manufacturing planned latest unit hourly de del la le du des di da do der am bis \
        ab fabrication fabricación producción produção"),
];

struct Vocabulary {
    whole: HashMap<String, Topic>,
    /// A stem, and whether other letters may come before it and after it.
    stems: Vec<(String, [bool; 2], Topic)>,
}

static VOCABULARY: LazyLock<Vocabulary> = LazyLock::new(|| {
    let mut vocabulary = Vocabulary { whole: HashMap::new(), stems: Vec::new() };
    for &(topic, words) in WORDS {
        for word in words.split_whitespace() {
            let stem = fold(word.trim_matches('*'));
            if word.contains('*') {
                let open_ends = [word.starts_with('*'), word.ends_with('*')];
                vocabulary.stems.push((stem.clone(), open_ends, topic));
            }
            vocabulary.whole.insert(stem, topic);
        }
    }
    vocabulary
});

/// In lower case and without accents.
pub fn fold(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    let bare: String = text.nfkd().filter(|&symbol| !is_combining_mark(symbol)).collect();
    bare.to_lowercase().replace('ß', "ss")
}

/// The topic of a folded word, if it is `last` or comes before that.
pub fn topic_of(word: &str, last: Topic) -> Option<Topic> {
    let fits = |(stem, open_ends, _): &&(String, [bool; 2], Topic)| match open_ends {
        [true, true] => word.contains(stem),
        [true, false] => word.ends_with(stem),
        _ => word.starts_with(stem),
    };
    let stems = VOCABULARY.stems.iter().take_while(|stem| stem.2 <= last);
    let compound = || stems.clone().find(fits).map(|stem| stem.2);
    VOCABULARY.whole.get(word).copied().or_else(compound).filter(|&topic| topic <= last)
}
