import java.io.File;
import org.mpxj.*;
import org.mpxj.cpm.*;
import org.mpxj.reader.UniversalProjectReader;
import org.mpxj.writer.*;

/** `dates FILE...` prints each task as read and as rescheduled; `FORMAT FILE...` schedules and saves. */
public class Oracle {
    public static void main(String[] arguments) throws Exception {
        for (int place = 1; place < arguments.length; place++) {
            String path = arguments[place];
            ProjectFile plan = new UniversalProjectReader().read(path);
            if (arguments[0].equals("dates")) {
                print(plan, path, "read");
                schedule(plan, path);
                print(plan, path, "rescheduled");
            } else {
                schedule(plan, path);
                new UniversalProjectWriter(FileFormat.valueOf(arguments[0])).write(plan, path + ".out");
            }
        }
    }

    static void schedule(ProjectFile plan, String path) throws Exception {
        ProjectProperties settings = plan.getProjectProperties();
        if (path.endsWith(".xer")) {
            new PrimaveraScheduler().schedule(plan, settings.getPlannedStart());
        } else {
            new MicrosoftScheduler().schedule(plan, settings.getStartDate());
        }
    }

    static void print(ProjectFile plan, String path, String stage) {
        for (Task task : plan.getTasks()) {
            System.out.println(String.join("\t", "ROW", new File(path).getName(), stage, task.getText(1),
                "" + task.getStart(), "" + task.getFinish(), task.getName()));
        }
    }
}
