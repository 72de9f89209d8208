// Opens ontologies as Protégé does, with the OWL API and a catalog, and saves them in each syntax.
//
// Usage: Resave OUTPUT_FOLDER FILE[#SYNTAX]...
// For the Nth file it writes N/{rdfxml,turtle,owlxml,functional,manchester}.owl and N/report.txt,
// which holds the number of rules, then each fault against the OWL 2 DL profile on a line.
// With a syntax, it saves only that one.
// An import that the catalog beside the file lacks is an error, so nothing is fetched.

import java.io.File;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.xml.parsers.DocumentBuilderFactory;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.formats.*;
import org.semanticweb.owlapi.io.RDFParserMetaData;
import org.semanticweb.owlapi.model.*;
import org.semanticweb.owlapi.model.parameters.Imports;
import org.semanticweb.owlapi.profiles.OWL2DLProfile;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;

public class Resave {
    public static void main(String[] arguments) throws Exception {
        for (int n = 1; n < arguments.length; n++) {
            File folder = new File(arguments[0], String.valueOf(n));
            folder.mkdirs();
            String[] asked = arguments[n].split("#");
            OWLOntology ontology = open(new File(asked[0]));
            Files.write(new File(folder, "report.txt").toPath(), report(ontology));
            save(ontology, folder, asked.length > 1 ? asked[1] : "");
        }
    }

    static OWLOntology open(File file) throws Exception {
        Map<String, IRI> catalog = new HashMap<>();
        NodeList entries = DocumentBuilderFactory.newInstance().newDocumentBuilder()
            .parse(new File(file.getParentFile(), "catalog-v001.xml")).getElementsByTagName("uri");
        for (int i = 0; i < entries.getLength(); i++) {
            Element entry = (Element) entries.item(i);
            catalog.put(entry.getAttribute("name"), IRI.create(file.toURI().resolve(entry.getAttribute("uri"))));
        }
        OWLOntologyManager manager = OWLManager.createOWLOntologyManager();
        manager.getIRIMappers().add(iri -> {
            if (!catalog.containsKey(iri.toString())) {
                throw new IllegalStateException("the catalog lacks " + iri);
            }
            return catalog.get(iri.toString());
        });
        return manager.loadOntologyFromOntologyDocument(file);
    }

    static List<String> report(OWLOntology ontology) {
        List<String> lines = new ArrayList<>();
        lines.add(String.valueOf(ontology.getAxiomCount(AxiomType.SWRL_RULE, Imports.INCLUDED)));
        new OWL2DLProfile().checkOntology(ontology).getViolations().forEach(v -> lines.add(v.toString()));
        ontology.importsClosure().forEach(each -> each.getNonnullFormat().getOntologyLoaderMetaData()
            .ifPresent(data -> ((RDFParserMetaData) data).getUnparsedTriples()
                .forEach(triple -> lines.add("Not parsed: " + triple))));
        return lines;
    }

    static void save(OWLOntology ontology, File folder, String only) throws Exception {
        Map<String, OWLDocumentFormat> formats = Map.of(
            "rdfxml", new RDFXMLDocumentFormat(),
            "turtle", new TurtleDocumentFormat(),
            "owlxml", new OWLXMLDocumentFormat(),
            "functional", new FunctionalSyntaxDocumentFormat(),
            "manchester", new ManchesterSyntaxDocumentFormat());
        PrefixDocumentFormat loaded = ontology.getNonnullFormat().asPrefixOWLDocumentFormat();
        for (Map.Entry<String, OWLDocumentFormat> format : formats.entrySet()) {
            if (!format.getKey().startsWith(only)) {
                continue;
            }
            format.getValue().asPrefixOWLDocumentFormat().copyPrefixesFrom(loaded);
            ontology.saveOntology(format.getValue(), IRI.create(new File(folder, format.getKey() + ".owl")));
        }
    }
}
