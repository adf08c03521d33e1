//! A file of one short string gives the least to go by.

use kitcomp_syntax::Encoding::{self, Cp437, Cp850, Windows1252};
use kitcomp_syntax::SourceText;

const GERMAN: &str = "Menü|Zurück|Größe|Straße|Tür öffnen|Störung|Ändern|Öl|Überlast|Maß|schließen|Zähler|Füllstand|\
    außen|Prüfung läuft|Gerät|TÜR|STÖRUNG|ZÄHLER|21 °C|21°C|90°|5 µm";
const OTHER_LANGUAGES: &str = "Température|Arrêt|Défaut|Français|Fenêtre|déjà|à gauche|Coût|Entrée|ÉTAT|Contrôle|\
    Chaîne|Noël|maïs|où|Presión|Máquina|Está|Año|Señal|Menú|Sí|¿Salir?|¡Alto!|Área|ÁREA|MÁX|ESTÁ|ÁGUA|ÁNGULO|rápido|Último|Índice|Velocità|più|\
    È pronto|Perché|Però|così|Pressão|Não|Posições|Água|Três|Módulo|Åben|dør|Søg|Ændre|Tænd|Øvre|på|Større|FØR|Höjd|\
    Växel|Mått|Öppna|Geïnstalleerd|België|één|Þrýstingur|Stöð";
const SIGNS: &str = "12 m³/h|m³|cm³|m²|mm²|m/s²|I²C|Ø|Ø 20|Ø20 mm|Rohr-Ø|ø 8|±5|± 0,5|½|¼|¾|1½ Zoll|3×4|3 × 4|6÷2|\
    10 kΩ|5 Ω|µF|5 €|€5|£5|¥500|5¢|§ 3|© 1999|ACME®|ACME™|Nº 1|1ª|«OK»|a·b|N·m|5‰|warten…|A – B|¬A|≥ 5|≤ 5|≈ 5|√2|∞|π|\
    α|Σ 12|δ|cos φ|τ|■|░░░|█|x¹|¦|¯";

/// Each phrase in each encoding that has it, with how it is read.
fn readings(phrases: &str, rest: &str) -> Vec<(String, bool, bool)> {
    let saved = |phrase: &str, encoding: Encoding| {
        let text = format!("#S \"{phrase}\"\n{rest}");
        let file = encoding.encode(&text);
        let is_faithful = SourceText::decode(&file, Some(encoding)).unwrap().text == text;
        let read = SourceText::decode(&file, None).unwrap();
        let label = format!("{phrase} in {encoding} as {}", read.text.lines().next().unwrap());
        is_faithful.then(|| (label, read.text == text, !read.doubts.is_empty()))
    };
    phrases
        .split('|')
        .flat_map(|phrase| [Cp437, Cp850, Windows1252].map(|page| saved(phrase, page)))
        .flatten()
        .collect()
}

#[test]
fn nothing_is_misread_in_silence() {
    for rest in ["", "#S \"Zurück\" ; für später"] {
        let all = [GERMAN, OTHER_LANGUAGES, SIGNS].map(|phrases| readings(phrases, rest)).concat();
        let silent: Vec<_> = all.iter().filter(|(_, right, doubted)| !right && !doubted).map(|one| &one.0).collect();
        assert!(silent.is_empty() && all.len() > 300, "{silent:#?}");
    }
}

#[test]
fn german_is_read_right_and_without_doubt() {
    let unsure: Vec<_> = readings(GERMAN, "").into_iter().filter(|&(_, right, doubted)| !right || doubted).collect();
    assert!(unsure.is_empty(), "{unsure:#?}");
}

#[test]
fn a_string_from_another_editor_is_doubted_however_sure_the_rest_is() {
    for (usual, stranger) in [(Cp437, Windows1252), (Windows1252, Cp437), (Windows1252, Encoding::Utf8)] {
        let file = [usual.encode(&"#S 'Tür öffnen'\n".repeat(9)), stranger.encode("#S 'Größe'")].concat();
        let read = SourceText::decode(&file, None).unwrap();
        assert_eq!(read.encoding, usual);
        assert!(read.doubts.iter().any(|doubt| (doubt.rival, doubt.rival_reads) == (stranger, 'ö')), "{stranger}");
    }
}
